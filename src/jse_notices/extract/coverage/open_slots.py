"""Finds the unknown words that are part of the name of a person, a job, an organisation or an interest rate.

No list can hold every such word, so a word is judged by its class and by its place in the name. A word that some rule
knows has a meaning, and is never taken. That keeps a clause out, since a clause needs a verb or a word such as "not".
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import dropwhile, groupby
from typing import NamedTuple

from jse_notices.extract.found import Found
from jse_notices.model.text import Span
from jse_notices.wording.notation import all_words, singular, words_of
from jse_notices.wording.spelling import is_english

# An address, an initial and a double surname are one piece each. So is a line break, which ends a name.
_PIECE = re.compile(r"(?<!\S)\S*(?:@|://|www\.)\S*|[A-Z]\.|(?:[A-Z]')?[^\W_]+(?:-[A-Z][a-z]+)?|[^\w (]")
# These are the endings of nouns for a field of work, such as "Sustainability".
_STATE_ENDINGS = ("ity", "ogy", "ic", "ship")
# These end the noun for an act as well, such as "Annulment".
_ACT_ENDINGS = ("tion", "sion", "ment", "ance", "ence", "ing", "ure", "age")
_PERSON_ENDINGS = ("er", "or")
_JOINERS = ("and", "&", "/", "of")
# A rate has a vowel and at least four letters, and may end in a tenor. `stem` is what follows any "no" or "un".
_RATE = re.compile(r"(?=.*[aeiou])(?:no[nt]?|un|ex|x)?(?P<stem>[a-z]{3,10}?)(?<=.{4})(?:\d{1,2}[dwmy])?")
_DASHES = ("-", "–", "—", ",")


class _Piece(NamedTuple):
    """A word, a mark or a line break. `word` is in lower case and in the singular."""

    printed: str
    word: str
    span: Span


def open_slots(layout: str, within: Span) -> list[Found[str]]:
    """Returns a `job_word`, `person` or `contact` slot for each such name or word in this part of the text."""
    found = _slots_in(layout[within.start : within.end])
    return [Found(slot, Span(within.start + start, within.start + end)) for slot, (start, end) in found]


def is_rate_name(word: str) -> bool:
    """Tells whether a word is a rate's name, an acronym like SABOR. An English word, even cut short, is not."""
    match = _RATE.fullmatch(word.lower())
    if match is None or is_english(word) or is_english(match["stem"]):
        return False
    return not any(known.startswith((match["stem"], match[0])) for known in all_words())


@lru_cache(maxsize=256)
def _slots_in(text: str) -> list[Found[str]]:
    pieces = [_Piece(match[0], singular(match[0].lower()), Span(*match.span())) for match in _PIECE.finditer(text)]
    has_case = not (text.isupper() or text.islower())
    job_words = {piece for at, piece in enumerate(pieces) if _is_unknown(piece) and _is_job_word(pieces, at, has_case)}
    people = _people(pieces, job_words, has_case)
    return [*(Found("job_word", piece.span) for piece in job_words), *people]


def _is_unknown(piece: _Piece) -> bool:
    parts = piece.word.replace("'", "").split("-")
    return piece.word[0].isalpha() and all(part.isalnum() and part not in all_words() for part in parts)


def _is_job_word(pieces: list[_Piece], at: int, has_case: bool) -> bool:
    """Tells whether an unknown word is part of the name of a job or an organisation."""
    printed, word, _ = pieces[at]
    names_field = word.endswith(_STATE_ENDINGS + _ACT_ENDINGS)
    # A participle says that something was done, and capitals make a word a stamp, as in DRAFT.
    is_stamp = printed.isupper() and len(word) > 2 and (has_case or not names_field)
    if word.endswith(("ed", "ly")) or (is_stamp and is_english(printed)):
        return False
    before = [piece.word for piece in reversed(pieces[max(0, at - 8) : at])]
    after = [piece.word for piece in pieces[at + 1 : at + 6]]
    # A line break ends a name, except where it can only be a wrap: after "the ..." or "of".
    if next(dropwhile(_may_be_in_name, before), "") in ("the", "our", "your"):
        after = [word for word in after if word != "\n"]
    if before[:2] == ["\n", "of"]:
        del before[0]
    if _is_enclosed(before, after):
        return True
    goes_on = bool(after) and _may_be_in_name(after[0]) and after[0] not in words_of("RANK")
    if word.endswith(_ACT_ENDINGS) and not goes_on and _is_complete(before):
        return False
    is_noun = names_field or (goes_on and (word.endswith(_PERSON_ENDINGS) or before[:1] == ["jse"]))
    return is_noun and (_leads_to_noun(after) or _follows_role(before) or _follows_label(before, goes_on))


def _is_enclosed(before: list[str], after: list[str]) -> bool:
    """Tells whether any word would read as a name here: "the X desk", "Head of X", "Head: X Risk", "Senior X"."""
    (previous, earlier, *_), (following, *_) = [*before, "", ""], [*after, ""]
    return (
        _leads_to_noun([following])
        or (previous == "of" and (_is_main_noun(earlier) or earlier == "member"))
        or (previous == ":" and earlier in words_of("ROLE") and _may_be_in_name(following))
        or previous in words_of("RANK")
    )


def _leads_to_noun(after: list[str]) -> bool:
    """Tells whether the name goes on to its main noun. "Head" and "Chief" do not count, since they start a title."""
    for word in after:
        if _is_main_noun(word):
            return word not in ("head", *words_of("RANK"))
        if not _may_be_in_name(word):
            break
    return False


def _follows_role(before: list[str]) -> bool:
    """Tells whether this is a role's field. One mark may part the two, and what follows a second is a remark."""
    for index, word in enumerate(before):
        if word in words_of("ROLE"):
            return True
        if not _may_be_in_name(word):
            return word in (*_DASHES, ":") and not words_of("ROLE").isdisjoint(before[index + 1 : index + 2])
    return False


def _is_complete(before: list[str]) -> bool:
    """Tells whether the name so far is complete. "Director" is, but "Head" and "Director:" are not."""
    last = next((word for word in before if word not in _DASHES), "")
    return last in ("jse", "clear") or (_is_main_noun(last) and last != "head")


def _follows_label(before: list[str], goes_on: bool) -> bool:
    """Tells whether this is the value of "Division:", or the first of several words after "Designation:"."""
    label = [word for word in dropwhile(_may_be_in_name, before) if word not in ("\n", "\t")]
    return label[:2] in ([":", "division"], [":", "department"]) or (goes_on and label[:2] == [":", "designation"])


def _is_main_noun(word: str) -> bool:
    return word in words_of("ROLE") or word in words_of("UNIT")


def _may_be_in_name(word: str) -> bool:
    is_listed = word in _JOINERS or any(word in words_of(rule) for rule in ("ROLE", "UNIT", "FIELD_WORD", "TOPIC"))
    return is_listed or (word.isalpha() and word not in all_words())


def _people(pieces: list[_Piece], job_words: set[_Piece], has_case: bool) -> Iterator[Found[str]]:
    """Yields a `person` for what is surely a name, and a `contact` for what only looks like one."""
    for is_name, group in groupby(pieces, lambda piece: piece not in job_words and _is_name_part(piece, has_case)):
        run = list(group)
        words = [piece.printed.lower() for piece in run if _is_unknown(piece) and len(piece.word) > 1]
        # Past a first name and a surname, a word of English is a remark.
        if is_name and 0 < len(words) <= 4 and not any(map(is_english, words[2:])):
            is_sure = len(run) > 1 and not (all(map(is_english, words)) and any(map(is_common_word, words)))
            yield Found("person" if is_sure else "contact", Span(run[0].span.start, run[-1].span.end))


def _is_name_part(piece: _Piece, has_case: bool) -> bool:
    printed = piece.printed.rstrip(".")
    if piece.printed.lower() in words_of("PARTICLE") or (len(printed) == 1 and printed.isupper()):
        return True
    is_capitalised = printed[:1].isupper() and not (printed.isupper() and len(printed) > 2)
    if piece.word in words_of("ALSO_A_NAME"):
        return is_capitalised
    return _is_unknown(piece) and (is_capitalised or not has_case)


def is_common_word(word: str) -> bool:
    """Tells "draft" from "john". The dictionary has both, but only a common word takes endings or is made with one."""
    stem = word.rstrip("ey")
    derived = (f"{stem}ed", f"{stem}ing", f"{word}ly", f"{word[:-1]}ies")
    return word.endswith(("ed", "ing", "tion", "sion", "ment")) or any(map(is_english, derived))
