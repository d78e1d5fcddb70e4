"""Negating, deleting or swapping a meaningful word of a sound notice holds it, or changes its record."""

import random
import re

import pytest
from support.samples import parse
from support.sound_notices import NOTICES

WORD = re.compile(r"(?<![\w\\{<-])[A-Za-z]{2,}(?![\w}>-])")
SWAPS = {
    "will": ["will not", "may", "might"],
    "is": ["is not", "may be"],
    "are": ["are not", "may be"],
    "has": ["has not"],
    "all": ["some", "no", "certain"],
    "every": ["no", "one"],
    "and": ["but not"],
    "same": ["inverse", "opposite"],
    "old": ["new"],
    "new": ["old"],
    "existing": ["new", "some"],
    "current": ["short", "some"],
    "closing": ["opening", "average"],
    "close": ["start"],
    "nearest": ["next", "lower"],
    "whole": ["half", "even"],
    "total": ["additional"],
    "zero": ["one", "par"],
    "increased": ["decreased", "halved"],
    "multiplied": ["divided"],
    "adjusted": ["cancelled", "unadjusted"],
    "higher": ["lower"],
    "lower": ["higher"],
    "include": ["exclude"],
    "declared": ["considered", "withdrawn"],
    "special": ["cash"],
    "spot": ["adjusted"],
    "underlying": ["preference"],
    "ldt": ["ex-date"],
    "cents": ["pence", "rand"],
    "per": ["per ten", "per preference"],
    "not": ["also"],
}
# Without one of these, a sentence says something else or nothing.
INDISPENSABLE = {"not", "all", "nearest", "zero", "total", "closing", "same", "increased", "multiplied", "cents"}
INSERTED = ["not", "only", "some", "half", "never", "may", "or"]
# The standard paragraphs claim a power and use none, and the closing lines ask nothing.
FIRST_MEANINGFUL = "events[0].underlying.code"


def meaning(record):
    unread = {"mentions": True, "worked_example": {"steps", "formulas"}}
    return [
        record.notice.model_dump(exclude={"subject"}),
        *(event.model_dump(exclude=unread) for event in record.events),
    ]


def mutants(text, record, chance):
    start = record.evidence[FIRST_MEANINGFUL].start
    end = re.search(r"(?i)[^.\n]*(?:quer|question|further information|ITaC)", text[start:]).start() + start
    words = list(WORD.finditer(text, start, end))
    changes = [(word, other) for word in words for other in SWAPS.get(word[0].lower(), ())]
    changes += [(word, "") for word in words if word[0].lower() in INDISPENSABLE]
    changes += [(word, f"{chance.choice(INSERTED)} {word[0]}") for word in chance.sample(words, 40)]
    for word, new in changes:
        where = f"{text[word.start() - 40 : word.start()]}[{word[0]} > {new}]{text[word.end() : word.end() + 30]}"
        yield where, text[: word.start()] + new + text[word.end() :]


@pytest.mark.parametrize("path", NOTICES, ids=lambda path: path.stem)
def test_a_changed_word_holds_the_notice_or_shows_in_its_record(path, swept):
    text = path.read_text(encoding="utf-8")
    sound = parse(text)
    assert sound.status == "verified"
    tried = [(where, swept(mutant)) for where, mutant in mutants(text, sound, random.Random(path.stem))]
    assert len(tried) > 60
    unnoticed = [
        where for where, record in tried if record.status != "needs_review" and meaning(record) == meaning(sound)
    ]
    assert unnoticed == []
