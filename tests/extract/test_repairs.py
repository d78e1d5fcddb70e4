"""Conversion noise in a notice's words is repaired where it has one reading, and never changes what the notice says."""

import random
import re

import pytest
from support.samples import changed, dividend, parse
from support.sound_notices import NOTICES

from jse_notices import Options
from jse_notices.extract import records

SOUND = parse(dividend())
BETWEEN_WORDS = re.compile(r"(?<=[A-Za-z]) (?=[A-Za-z])")
INSIDE_A_WORD = re.compile(r"(?<=[A-Za-z])(?=[A-Za-z])")
# Markup and addresses are not words.
NO_WORDS = re.compile(r"\\[a-z]+(?:\{aligned\})?|<[^>]*>|\S*(?:@|://)\S*")
TRIES = 10


def terms(record):
    return record.notice, record.events


def spaced_wrongly(text, start, chance):
    words = NO_WORDS.sub(lambda match: "\0" * len(match[0]), text)
    for pattern, space in ((BETWEEN_WORDS, ""), (INSIDE_A_WORD, " ")):
        for place in chance.sample(list(pattern.finditer(words, start)), TRIES):
            yield text[: place.start()] + space + text[place.end() :]


def test_joining_or_splitting_words_changes_no_verified_record_and_holds_few():
    tried, verified = 0, 0
    for path in NOTICES:
        text = path.read_text(encoding="utf-8")
        sound = parse(text)
        for mutant in spaced_wrongly(text, sound.evidence["notice.number"].start, random.Random(path.stem)):
            record = parse(mutant)
            assert record.status == "needs_review" or (record.status, terms(record)) == ("verified", terms(sound))
            tried, verified = tried + 1, verified + (record.status == "verified")
    assert verified >= 0.95 * tried > 0


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("are multiplied by this factor", "aremultipliedbythisfactor"),
        ("is the underlying", "is the under lying"),
        ("special dividend of 60 cents", "spe cial divi dend of60cents"),
        ("KRC CSH DN", "KRCCSH D N"),
        ("Karoo Coal Limited", "KarooCoal Lim ited"),
        ("Karoo Coal Limited", "Kar oo Coal Limited"),
        ("OF KAROO COAL", "OFKAROO CO AL"),
        ("CORPORATE ACTION", "COR PORATE ACTION"),
        ("Sample Signatory", "SampleSignatory"),
        ("Sample Signatory", "S ample Signatory"),
        ("Derivatives Operations", "DerivativesOperations"),
        ("MARKET NOTICE", "M A R K E T  N O T I C E"),
        ("Oct 2024 (EX", "Oct2024 (EX"),
        ("Name and Surname", "Nameand Sur name"),
        ("16 October 2024 (Ex", '16" October 2024 (Ex'),
        ("16 October 2024 (Ex", "16™ October 2024 (Ex"),
    ],
)
def test_noise_with_one_reading_is_repaired(old, new):
    record = parse(changed(dividend(), old, new))
    assert (record.status, terms(record)) == ("verified", terms(SOUND))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("are multiplied", "arenot multiplied"),
        ("are multiplied", "are n ot multiplied"),
        ("are adjusted", "are un adjusted"),
        ("Send any", "Not ice. Send any"),
        ("of 60 cents", "of 6 0 cents"),
        ("16 October 2024 (Ex", '1" October 2024 (Ex'),
        ("Sample Signatory", "Sample Signatory draft"),
    ],
)
def test_a_repair_loses_no_negation_digit_or_remark(old, new):
    assert parse(changed(dividend(), old, new)).status == "needs_review"


def test_evidence_quotes_the_source_as_it_was_printed():
    record = parse(changed(dividend(), "16 October 2024 (Ex", "16 Octo ber 2024 (Ex"))
    assert record.status == "verified"
    assert any("Octo ber 2024" in evidence.quote for evidence in record.evidence.values())


def test_a_sentence_that_stays_unknown_is_shown_as_printed():
    record = parse(changed(dividend(extra="Members maycelebrate atthe close."), "are multiplied", "aremultiplied"))
    assert [finding.wording for finding in record.findings if finding.wording] == ["Members maycelebrate atthe close"]


def test_a_sound_notice_is_read_once(monkeypatch):
    readings = []
    read_all = records._read_all
    monkeypatch.setattr(records, "_read_all", lambda *arguments: readings.append(1) or read_all(*arguments))
    for path in NOTICES:
        parse(path.read_text(encoding="utf-8"))
    assert len(readings) == len(NOTICES)


@pytest.mark.parametrize(
    ("sentence", "new_words"),
    [("The issuer has yanked the dividend.", ["yanked"]), ("We will not adjust these contracts.", [])],
)
def test_only_words_that_no_rule_has_are_called_new(sentence, new_words):
    findings = parse(dividend(extra=sentence)).findings
    assert [finding.new_words for finding in findings if finding.code == "unknown_wording"] == [new_words]


@pytest.mark.parametrize("accepted", ["Notice {notice} explains the canteen", "Notice 12/2024 explains the canteen"])
def test_an_accepted_sentence_covers_any_notice_number(accepted):
    text = dividend(extra="Notice 34/2024 explains the canteen.")
    assert parse(text).status == "needs_review"
    assert parse(text, options=Options(wordings=[accepted])).status == "verified"


def test_off_is_read_as_of_only_after_a_noun_that_takes_it():
    text = changed(dividend(), "Positions open on", "Positions open at close off business on")
    assert parse(text).status == "verified"
    assert parse(changed(dividend(), "special dividend of", "special dividend off")).status == "needs_review"
