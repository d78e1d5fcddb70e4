"""Defines the archive's tables, as the statements that bring each format up to the next."""

# The schema's version is the number of migrations applied. A released one is never edited: add the next.
MIGRATIONS = [
    """
    CREATE TABLE sources (
        key TEXT PRIMARY KEY,  -- the SHA-256 of the bytes, or of the path where there are none
        path TEXT NOT NULL,
        retry_when TEXT,  -- the finding that a later run may be able to clear
        retired INTEGER NOT NULL DEFAULT 0  -- a half-written or unreadable file that has since changed
    ) WITHOUT ROWID;
    CREATE TABLE contents (source TEXT PRIMARY KEY, text TEXT NOT NULL, data BLOB);
    CREATE TABLE files (
        path TEXT NOT NULL, source TEXT NOT NULL, signature TEXT NOT NULL, PRIMARY KEY (path, source)
    ) WITHOUT ROWID;
    CREATE INDEX files_by_source ON files (source);
    CREATE TABLE records (
        id TEXT PRIMARY KEY,
        parsed TEXT NOT NULL,
        decided TEXT  -- the record as a person left it, which outranks any later reading
    );
    CREATE TABLE summaries (
        record TEXT PRIMARY KEY, source TEXT NOT NULL, status TEXT NOT NULL, number TEXT, summary TEXT NOT NULL
    );
    CREATE INDEX summaries_by_source ON summaries (source);
    CREATE TABLE standings (record TEXT PRIMARY KEY, standing TEXT NOT NULL, reason TEXT) WITHOUT ROWID;
    CREATE TABLE decisions (id INTEGER PRIMARY KEY, entry TEXT NOT NULL);
    CREATE TABLE feed (
        cursor INTEGER PRIMARY KEY AUTOINCREMENT,
        underlying TEXT, type TEXT NOT NULL, ex_date TEXT, supersedes INTEGER, entry TEXT NOT NULL
    );
    CREATE TABLE published (
        event TEXT PRIMARY KEY, cursor INTEGER NOT NULL, in_force INTEGER NOT NULL, claim TEXT NOT NULL
    ) WITHOUT ROWID;
    CREATE TABLE progress (unpublished INTEGER NOT NULL);
    INSERT INTO progress VALUES (0)
    """,
    """
    ALTER TABLE sources ADD COLUMN tries INTEGER NOT NULL DEFAULT 1;
    ALTER TABLE sources ADD COLUMN timeout REAL NOT NULL DEFAULT 0;
    ALTER TABLE sources ADD COLUMN inherited INTEGER NOT NULL DEFAULT 0;
    UPDATE sources SET inherited = 1;
    UPDATE sources SET retry_when = (
        SELECT json_extract(parsed, '$.findings[0].code') AS code FROM records
        WHERE id = substr(key, 1, 12) AND code IN ('timed_out', 'parser_failed', 'file_unreadable')
    ) WHERE retry_when IS NULL;
    CREATE INDEX sources_to_retry ON sources (retry_when) WHERE retry_when IS NOT NULL;
    CREATE TABLE fed_before_upgrade (notice TEXT PRIMARY KEY) WITHOUT ROWID;
    INSERT INTO fed_before_upgrade SELECT DISTINCT json_extract(claim, '$[1]') FROM published WHERE in_force;
    CREATE TABLE staged (
        source TEXT PRIMARY KEY,  -- stored by a run that has not finished, and so not yet counted
        path TEXT NOT NULL
    ) WITHOUT ROWID;
    ALTER TABLE records ADD COLUMN settlement TEXT;
    ALTER TABLE records ADD COLUMN doubt TEXT;
    ALTER TABLE records ADD COLUMN closures TEXT NOT NULL DEFAULT '';
    CREATE INDEX summaries_by_number ON summaries (number);
    CREATE TABLE sentences (
        record TEXT NOT NULL, wording TEXT NOT NULL, text TEXT NOT NULL, PRIMARY KEY (record, wording)
    ) WITHOUT ROWID;
    CREATE INDEX sentences_by_wording ON sentences (wording);
    CREATE TABLE wordings (
        id TEXT PRIMARY KEY, text TEXT NOT NULL,
        accepted INTEGER NOT NULL  -- 0 once it is revoked
    ) WITHOUT ROWID;
    CREATE TABLE relations (record TEXT PRIMARY KEY, relations TEXT NOT NULL) WITHOUT ROWID;
    CREATE TABLE fates (notice TEXT, event TEXT, fate TEXT NOT NULL, PRIMARY KEY (notice, event)) WITHOUT ROWID;
    ALTER TABLE feed ADD COLUMN origin INTEGER;
    WITH RECURSIVE chain (cursor, origin) AS (
        SELECT cursor, cursor FROM feed WHERE supersedes IS NULL
        UNION ALL SELECT feed.cursor, chain.origin FROM feed JOIN chain ON feed.supersedes = chain.cursor
    ) UPDATE feed SET origin = chain.origin FROM chain WHERE chain.cursor = feed.cursor;
    CREATE INDEX feed_by_origin ON feed (origin, cursor, underlying, type, ex_date);
    CREATE TABLE alerted (record TEXT PRIMARY KEY, about TEXT NOT NULL) WITHOUT ROWID;
    ALTER TABLE progress ADD COLUMN alerted_cursor INTEGER NOT NULL DEFAULT 0;
    UPDATE progress SET alerted_cursor = (SELECT coalesce(max(cursor), 0) FROM feed)
    """,
    """
    ALTER TABLE sources ADD COLUMN stored_format INTEGER;
    UPDATE sources SET stored_format = iif(inherited, 1, 2);
    ALTER TABLE sources DROP COLUMN inherited;
    ALTER TABLE fed_before_upgrade RENAME TO fed_in_format_1;
    ALTER TABLE published RENAME COLUMN claim TO active;
    ALTER TABLE feed ADD COLUMN notice TEXT;
    UPDATE feed SET notice = coalesce(json_extract(entry, '$.notice.number'), json_extract(entry, '$.record_id'));
    CREATE INDEX feed_by_notice ON feed (notice);
    WITH firsts (cursor, name, place) AS (
        SELECT cursor, coalesce(underlying, '') || ':' || type || ':' || notice,
            row_number() OVER (PARTITION BY underlying, type, notice ORDER BY cursor)
        FROM feed WHERE origin = cursor
    ) UPDATE feed SET entry = json_set(entry, '$.event_key', name || iif(place > 1, ':' || place, ''))
    FROM firsts WHERE firsts.cursor = feed.origin;
    CREATE TABLE fed_at_upgrade (
        record TEXT PRIMARY KEY,
        followed_by TEXT NOT NULL  -- a JSON list of the later notices that had already acted on its events
    ) WITHOUT ROWID;
    WITH fed (notice) AS (SELECT DISTINCT json_extract(active, '$[1]') FROM published WHERE in_force),
    acted (later, notice) AS MATERIALIZED (
        SELECT DISTINCT coalesce(number, record), json_extract(value, '$.notice')
        FROM relations JOIN summaries USING (record), json_each(relations, '$.concerns')
        WHERE record NOT IN (SELECT record FROM standings WHERE standing IN ('waiting', 'held'))
    ) INSERT INTO fed_at_upgrade
    SELECT record, (SELECT json_group_array(later) FROM acted WHERE acted.notice = fed.notice)
    FROM fed JOIN summaries ON number = notice
    -- Format 1 stored a summary as a list, whose eighth item says whether the record is trusted.
    WHERE coalesce(json_extract(summary, '$.trusted'), json_extract(summary, '$[7]'));
    ALTER TABLE sentences ADD COLUMN wording_group TEXT;
    ALTER TABLE records ADD COLUMN doubt_findings TEXT;
    DROP TABLE fates;
    CREATE TABLE outcomes (notice TEXT, event TEXT, outcome TEXT NOT NULL, PRIMARY KEY (notice, event)) WITHOUT ROWID;
    CREATE TABLE events (
        notice TEXT NOT NULL, printed_id TEXT NOT NULL, record TEXT NOT NULL, underlying TEXT, type TEXT NOT NULL,
        names TEXT NOT NULL, day TEXT, status TEXT NOT NULL, reason TEXT, successor TEXT
    )
    """,
]
