"""Deletes, repeats and moves each sentence and each section of a sound notice.

The result is held, or its record changes, or it still states the same terms. The terms are found here by a few
patterns that share nothing with the parser.
"""

import random
import re

import pytest
from support.sound_notices import NOTICES

SENTENCE_END = re.compile(r"\n\s*\n|(?<=[a-z)]{2}\.) (?=[A-Z])|\n(?=- )")
HEADING = re.compile(
    r"\W*(?:\d\. )?(futures|position|option|cfd) (?:contracts|factor|strikes)\W*$|\W*(?:treatment for )?allocation",
    re.I,
)
KINDS = {
    "futures": r"futures?(?: and \w+|, option and cfd)? position",
    "option": r"option(?:s| and cfd)? (?:position|holding|held)|strike",
    "cfd": r"cfd position",
}
SCALES = r"multipl|increased|scaled|adjusted (?:by|using)|\* ?(?:\w+ )?factor|follow the|grow|rises|applies to|go up"
# These mean the same in every section.
EVENT_TERMS = {
    "declaration": r"(?:dividend|reduction) (?:of|amounting)|by way of a capital",
    "condition": r"pending approval|subject to shareholder|conditional on|assumption that",
    "no reversal": r"not revert",
    "conversion": r"(?:convert|translated)\w* (?:to|into) (?:zar|rand) (?:using|at the)",
    "allocation": r"guidance note issued|decimal fraction|larger fraction",
    "table": r"PHY|CSH",
}


def stated_terms(sentences):
    """Returns each term that the sentences state, with the kind of contract that it is stated for."""
    terms, heading = set(), "futures"
    headed = {match[1].lower() for match in map(HEADING.match, sentences) if match and match[1]}
    for sentence in (" ".join(sentence.split()) for sentence in sentences):
        if match := HEADING.match(sentence):
            heading = (match[1] or "futures").lower().replace("position", "futures")
            continue
        terms |= {name for name, words in EVENT_TERMS.items() if re.search(words, sentence, re.I)}
        kinds = {kind for kind, words in KINDS.items() if re.search(words, sentence, re.I)} or {heading}
        if re.search(r"new strike =", sentence, re.I):
            terms.add("strikes")
        elif re.search(SCALES, sentence, re.I):
            scales_strikes = re.search(r"strikes? (?:will|are|is|move)", sentence, re.I)
            terms |= {"strikes"} if scales_strikes else set()
            terms |= {f"{kind} positions" for kind in kinds if not scales_strikes or "position" in sentence}
        if "nearest" in sentence and heading == "futures":
            terms.add("rounding")
    # Plain "positions" are all positions, in a notice that never sets futures apart.
    if "futures positions" in terms and not re.search(KINDS["futures"], " ".join(sentences), re.I):
        terms.add("option positions")
    # CFDs with no section of their own follow the futures.
    return terms if "cfd" in headed else terms | {"cfd positions"}


def rearrangements(sentences, chance):
    starts = [index for index, sentence in enumerate(sentences) if HEADING.match(sentence)]
    sections = list(zip(starts, [*starts[1:], len(sentences) - 1], strict=False))
    singles = [(index, index + 1) for index in range(len(sentences))]
    for start, end in singles + sections:
        piece, rest = sentences[start:end], sentences[:start] + sentences[end:]
        yield f"deleted {piece[0]!r}", rest
        yield f"repeated {piece[0]!r}", sentences[:end] + sentences[start:]
        to = chance.randrange(len(rest))
        yield f"moved {piece[0]!r} before {rest[to]!r}", rest[:to] + piece + rest[to:]


def meaning(record):
    return [event.model_dump(exclude={"mentions", "worked_example"}) for event in record.events]


@pytest.mark.parametrize("path", NOTICES, ids=lambda path: path.stem)
def test_a_lost_or_moved_term_holds_the_notice_or_shows_in_its_record(path, swept):
    text = path.read_text(encoding="utf-8")
    body = re.search(r"Designation:\W*.*\n", text).end()
    sentences = [sentence for sentence in SENTENCE_END.split(text[body:]) if sentence.strip()]

    def read(changed):
        return swept(text[:body] + "\n" + "\n\n".join(changed))

    sound, terms = read(sentences), stated_terms(sentences)
    assert sound.status == "verified"
    outcomes = [
        (what, stated_terms(changed) >= terms, record.status == "verified" and meaning(record) == meaning(sound))
        for what, changed in rearrangements(sentences, random.Random(path.stem))
        for record in [read(changed)]
    ]
    assert not all(keeps_terms for _, keeps_terms, _ in outcomes)
    assert [what for what, keeps_terms, is_same in outcomes if is_same and not keeps_terms] == []
