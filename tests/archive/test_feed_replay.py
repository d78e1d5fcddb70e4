"""Whatever comes, in whatever order, a consumer that replays the feed ends with the events in force."""

import shutil
import tempfile
from contextlib import ExitStack, suppress
from datetime import date
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from support.sample_records import WHO, clerk_in, doubted, later, october, proposal, treatment

from jse_notices import InputError
from jse_notices.archive.terms import terms_of
from jse_notices.model.derived import key_date
from jse_notices.model.wordings import wording_id

SENTENCE = "Please note the following"
pick = st.sampled_from
numbers, shares, ldts = st.integers(901, 905), pick(["KRC", "ABC"]), pick([october(15), october(22), date(2024, 12, 3)])
links = st.none() | numbers.map("{}/2024".format)
treatments = st.builds(
    treatment, numbers, shares, pick([60, 75]), ldts, pick([october(8), october(9)]),
    pick([{}, {"conditional": True}, {"conditional": True, "adjusts_regardless": True}]),
    replaces=st.none() | links,
)  # fmt: skip
follow_ups = st.builds(
    later, pick([None, "confirmed", "changed", "changed", "called_off", "vote_failed"]), st.integers(950, 957),
    pick([october(10), october(14), october(17)]), shares.map("({}) NEWS".format),
    st.lists(numbers.map("{}/2024".format), max_size=1),
    st.fixed_dictionaries({"withdraws": st.none() | st.none() | links}),
    ldt=st.none() | ldts,
)  # fmt: skip
sound = treatments | follow_ups
records = (
    sound
    | sound
    | st.builds(doubted, sound, wording=st.just(SENTENCE))
    | st.builds(doubted, treatments, st.just("page_mark"))
)
FILTERS = [{}, {"underlying": "KRC"}, *({"ex_from": october(day), "ex_to": october(day)} for day in (16, 23))]


class Consumer:
    def __init__(self, filters):
        self.filters, self.cursor, self.held = filters, 0, {}

    def catch_up(self, archive):
        for entry in archive.events(after=self.cursor, **self.filters):
            self.held.pop(entry.supersedes and entry.supersedes.cursor, None)
            if entry.action != "withdrawn":
                self.held[entry.cursor] = entry.event
            self.cursor = entry.cursor

    def wants(self, event):
        share, day = event.underlying.code, key_date(event)
        return self.filters.get("underlying", share) == share and self.filters.get("ex_from", day) == day


class Feed(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.cleanup = ExitStack()
        self.folder = Path(tempfile.mkdtemp())
        self.cleanup.callback(shutil.rmtree, self.folder)
        self.clerk = self.cleanup.enter_context(clerk_in(self.folder / "first"))
        self.consumers = [Consumer(filters) for filters in FILTERS]
        self.arrived, self.is_decided = [], False

    def teardown(self):
        self.cleanup.close()

    @initialize(first=treatments)
    def start(self, first):
        self.arrive([first])

    @rule(batch=st.lists(records, min_size=1, max_size=2))
    def arrive(self, batch):
        self.arrived += batch
        self.clerk.archive.ingest([self.clerk.file(record) for record in batch])

    @precondition(lambda self: self.clerk.archive.waiting())
    @rule(
        index=st.integers(0, 9),
        how=pick(["approve", "dismiss", "confirmed", "changed", "called_off", "unrelated"]),
        ldt=ldts,
    )
    def decide(self, index, how, ldt):
        archive = self.clerk.archive
        waiting = archive.waiting()
        item, self.is_decided = waiting[index % len(waiting)], True
        with suppress(InputError):
            if how in ("approve", "dismiss"):
                archive.decide(proposal(how, item.id), **WHO)
            else:
                event = item.concerns[0].event_id if item.concerns else None
                archive.settle(item.id, how, {"ldt": ldt} if how == "changed" else {}, event=event, **WHO)

    @rule()
    def accept_or_revoke(self):
        archive = self.clerk.archive
        self.is_decided = True
        with suppress(InputError):
            (archive.revoke if archive.wordings(accepted=True) else archive.accept)(wording_id(SENTENCE), **WHO)

    @precondition(lambda self: not self.is_decided)
    @rule(random=st.randoms(use_true_random=False))
    def another_order_ends_alike(self, random):
        with clerk_in(Path(tempfile.mkdtemp(dir=self.folder))) as other:
            other.take(*random.sample(self.arrived, len(self.arrived)))
            assert self.ending(other) == self.ending(self.clerk)

    @staticmethod
    def ending(clerk):
        return {e.event.id: terms_of(e.event) for e in clerk.archive.events(in_force=True)}, clerk.waiting()

    @invariant()
    def consumers_hold_what_is_in_force(self):
        archive = self.clerk.archive
        entries = list(archive.events(in_force=True))
        in_force = {entry.cursor: entry.event for entry in entries}
        assert len({event.id for event in in_force.values()}) == len(in_force)
        for consumer in self.consumers:
            consumer.catch_up(archive)
            assert {c for c, event in in_force.items() if consumer.wants(event)} <= set(consumer.held) <= set(in_force)
        # A consumer that goes by keys holds the same, and so does the calendar.
        last_by_key = {entry.event_key: entry for entry in archive.events()}
        assert {entry.cursor for entry in last_by_key.values() if entry.action != "withdrawn"} == set(in_force)
        views = archive.calendar(date.min)
        assert {v.event.id for v in views if v.state == "in_force"} == {event.id for event in in_force.values()}
        assert archive.waiting() or all(entry.cause != "held" for entry in last_by_key.values())
        # The records themselves tell the same.
        for entry in entries:
            record = archive.record(entry.notice.number)
            assert terms_of(entry.event) == terms_of(record.events[0])
            assert not {"held", "superseded"} & {finding.code for finding in record.findings}


TestFeed = Feed.TestCase
TestFeed.settings = settings(max_examples=25, stateful_step_count=14)
