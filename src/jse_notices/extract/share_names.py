"""Shares named as `Company Name (CODE)`."""

from difflib import SequenceMatcher
from functools import lru_cache

import regex

from jse_notices.clean.characters import PARAGRAPH
from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.figures import CURRENCY_CODE
from jse_notices.extract.found import DASH, Found, pattern
from jse_notices.model.text import Span

CODE = r"[A-Z0-9]{2,8}"
COMPANY_FORM = r"(?:limited|ltd|plc|inc|corp|corporation|ag|n\.?v|s\.?a|se|s\.?p\.?a|holdings|group|co|company|reit)"

_BRACKETED = pattern(
    rf"""\( ?(?:(?:JSE )?(?:share |alpha )?(?:code|ticker):? |JSE: ?)?["']?(?P<code>{CODE})["']? ?\)"""
    rf"""|,? (?:JSE|share|alpha) code:? (?P<code>{CODE})\b(?<={COMPANY_FORM}\.?,? \w+ code:? \w+)"""
)
_NOT_A_CODE = pattern(
    rf"{CURRENCY_CODE}|LDT|EX|CFDS?|SSFS?|SSOS?|IDX|EDM|DN|EGM|AGM|GM|SARB|SENS|DWT|PTY|RF|UK|US|USA|SA|ADR|ADS|TOP|"
    r"TERP|IRV|CSM|VWAP|EOD|COB|LA|ISIN|CTC|ITAC|TRP|FSCA|UPDATED?|REVISED|AMENDED|FINAL|GROSS|NET|CASH|"
    r"SPECIAL|INTERIM|ORDINARY|ROUNDED|CENTS|RAND|OLD|NEW|SAMPLE|I{2,3}|IV|\d\d|20\d\d"
)
_PLAIN_WORD = pattern(
    r"the|all|any|an|its|our|and|or|of|in|on|at|to|as|is|be|are|by|for|it|no|not|two|one|who|this|that|these|those|such|"
    r"each|both|open|long|short|will|same|their|other|which|whole|total|current|existing|affected|listed|futures?|"
    r"options?|shares?|single|stock|code|equity|contract|position|call|put|zero|value|above|below|full|place|line|with"
)
_NAME_WORDS = 9
# Words that come before a name and are no part of it: headings, verbs and the like.
_BEFORE_NAME = pattern(
    rf"{DASH}|.*[:;,]|\d+\.|treatment|corporate|actions?|events?|dividends?|distribution|reduction|repayment|day|date|"
    r"offer|issue|unbundling|unbundle|split|sub-?division|consolidation|change|take-?over|merger|delisting|"
    r"arrangement|acquisition|to|by|in|on|for|from|with|into|that|which|as|is|are|be|been|has|have|will|shares?|"
    r"both|while|renamed|called|named|becomes?|subsidiary|acquirer|offeror|directors|shareholders|holders|"
    r"background|details|declaration|updated?|revised|amended|correction|re|whereby|under|when|where|its|name"
)
_ONLY_FORM = pattern(rf"(?:{COMPANY_FORM}\.? ?)+")
# As in: Acme Limited ("Acme" or "the Company") (ACM)
_ALIAS = pattern(r"""(?r)\((?:the )?["'][^()]{1,80}\) ?""")
_JOINERS = ("of", "and", "&", "the", "de", "du", "la", "van")
_WORD = regex.compile(r"\S+")
_SENTENCE_END = pattern(rf"(?!(?:{COMPANY_FORM}|cie|st|[a-z](?:\.[a-z])*)\.$).*[.!?]\W?|.*\)(?<!\((?:rf|pty|sa|uk)\))")


def bracketed_codes(flat: str, within: Span) -> list[Found[str]]:
    """The span takes in the brackets."""
    mixed_case = is_mixed_case(flat, within)
    return [
        Found(match["code"].upper(), Span(*match.span()))
        for match in _BRACKETED.finditer(flat, *within)
        if not _NOT_A_CODE.fullmatch(match["code"]) and (not mixed_case or match["code"] == match["code"].upper())
    ]


@lru_cache(maxsize=256)
def could_be_code(word: str, mixed_case: bool) -> bool:
    """For a word with no brackets round it."""
    if mixed_case and word != word.upper():
        return False
    return not (_NOT_A_CODE.fullmatch(word) or _PLAIN_WORD.fullmatch(word) or (word.isdigit() and len(word) < 4))


def is_mixed_case(flat: str, within: Span) -> bool:
    """Whether capitals carry meaning here. They do not in text saved all in one case, or in Title Case."""
    text = flat[within.start : min(within.end, within.start + 600)]
    return not (text.isupper() or text.islower() or text.istitle())


def name_before(text: Cleaned, code: Span, floor: int, guide: str | None = None) -> Found[str] | None:
    """The name that ends at a bracketed code. `guide` is its spelling in the subject, which shows where it starts."""
    if alias := _ALIAS.match(text.flat, max(floor, code.start - 100), code.start):
        code = Span(alias.start(), code.end)
    words = list(_WORD.finditer(text.flat, max(floor, code.start - 160), code.start))[-_NAME_WORDS:]
    start = _start_by_guide(words, guide) if guide else None
    if start is None:
        start = _start_by_wording(
            text, words, is_mixed_case(text.flat, Span(max(floor, code.start - 300), code.end + 99))
        )
    name = "" if start is None else text.flat[start : code.start].rstrip(" ,")
    if start is None or _ONLY_FORM.fullmatch(name):
        return None
    return Found(name, Span(start, start + len(name)))


def _start_by_guide(words: list[regex.Match[str]], guide: str) -> int | None:
    guide_words = guide.casefold().split()
    # Nearest to the guide's own length first, so that "Gold & Gold Ltd" is not cut at its second "Gold".
    for index in sorted(range(len(words)), key=lambda index: abs(len(words) - index - len(guide_words))):
        word = words[index][0].casefold()
        alike = word == guide_words[0] or SequenceMatcher(None, word, guide_words[0]).ratio() >= 0.8
        if alike and not any(_SENTENCE_END.fullmatch(later[0]) for later in words[index + len(guide_words) :]):
            return words[index].start()
    return None


def _start_by_wording(text: Cleaned, words: list[regex.Match[str]], mixed_case: bool) -> int | None:
    start = None
    for position, word in enumerate(reversed(words)):
        spelling = word[0]
        # The comma of "Acme, Inc." is part of the name.
        if _BEFORE_NAME.fullmatch(spelling.rstrip(",") if position == 1 else spelling):
            break
        if position and (_SENTENCE_END.fullmatch(spelling) or text.layout[word.end()] == PARAGRAPH):
            break
        if spelling.casefold() in _JOINERS:
            continue
        if mixed_case and position and spelling.islower():
            break
        start = word.start()
    return start
