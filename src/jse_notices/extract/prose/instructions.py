"""Reads what the exchange says that it will do, sentence by sentence, and what it says that we cannot follow."""

from typing import Literal

from jse_notices.extract.dates import MONTHS
from jse_notices.extract.found import Found, pattern
from jse_notices.model.text import Span

Instruction = Literal[
    "round_nearest",
    "round_down",
    "round_up",
    "largest_fraction",
    "guidance_note",
    "converts_currency",
    "moves_positions",
    "closes_out",
    "no_adjustment",
    "positions_unchanged",
    "strikes_unchanged",
    "exception",
    "singles_out",
    "called_off",
    "not_final",
    "changes_contract",
    "other_price",
]

_HOLDINGS = r"(?:positions?|contracts?|futures?|options?|CFDs?|SSFs?|derivatives)"
_WHOLE = r"(?:\w+ ){0,4}(?:whole|contract|integer)"
_WILL_BE = r"\b(?:be|are|is) (?:\w+ly |then |also )?"
_UNCHANGED = (
    r"(?:\bnot (?:be |need to be )?(?:adjusted|affected|changed?|amended|altered|impacted|multiplied|increased)|"
    r"\b(?:remains?|stays?|are|is|be|left) (?:unchanged|the same|unaffected|unadjusted|as they are|alone|"
    r"untouched|intact))"
)
_NOT_OTHER_NOUN = r"(?:(?!\b(?:size|nominal|expiry|expiries|ISIN|value|margin|terms|name|code)s?\b).)"

_WORDING: dict[Instruction, str] = {
    "round_nearest": rf"\bnearest(?<!\b(?:down|up)(?:wards?)? to (?:the )?nearest) {_WHOLE}",
    "round_down": r"\b(?:round(?:ed|ing|s)? down(?:wards?)?|truncated)\b(?! to (?:\w+ ){1,2}(?:decimal|cent))|"
    r"\bfractions? (?:\w+ ){0,5}(?:dropped|discarded|ignored|disregarded)",
    "round_up": r"\bround(?:ed|ing|s)? up(?:wards?)?\b(?! or down| to (?:\w+ ){1,2}(?:decimal|cent))",
    "largest_fraction": r"\b(?:higher|highest|larger|largest|bigger|biggest) (?:decimal )?(?:fraction|remainder)",
    "guidance_note": r"\bguidance note\b",
    "converts_currency": r"\b(?:converted|translated) (?:\w+ ){0,3}(?:ZAR|rands?) (?:using|at|with|based|on)\b",
    "moves_positions": rf"\b{_HOLDINGS}\b.{{0,140}}?(?:{_WILL_BE}(?:moved|transferred|converted|migrated|renamed|"
    r"rolled|"
    r"switched|carried|re-?booked|re-?listed|re-?coded|replaced)|\b(?:re-?)?opened (?:\w+ ){0,4}(?:in|under|on) |"
    rf" (?:move|transfer|convert) (?:to|into))|\b(?:move|transfer|convert|migrate) (?!by )(?:\w+ ){{0,4}}{_HOLDINGS}\b",
    "closes_out": rf"\b{_HOLDINGS}\b.{{0,140}}?(?<!listing \w+ ){_WILL_BE}(?:closed|terminated|expired|cash.settled)\b|"
    rf"\b(?:close.?out|terminate) (?:of )?(?:\w+ ){{0,4}}{_HOLDINGS}\b",
    "no_adjustment": r"\bno (?:\w+ ){0,2}adjustments?\b|\bnot (?:be )?(?:mak(?:e|ing) (?:any|an) adjustments?|"
    r"adjust(?:ing)?\b)|"
    r"\badjustments? (?:\w+ ){1,2}not (?:be )?(?:made|required|applied|necessary|needed)",
    "positions_unchanged": r"\b(?<!(?:size|nominal|value|terms) of (?:\w+ "
    rf"){{0,2}}){_HOLDINGS}\b{_NOT_OTHER_NOUN}{{0,90}}?{_UNCHANGED}",
    "strikes_unchanged": rf"\bstrikes?\b{_NOT_OTHER_NOUN}{{0,60}}?{_UNCHANGED}|\bsame strikes?\b",
    "exception": r"\b(?:except(?:ion)?|exclud(?:ed|es|ing)|other than|apart from|save for|exempt(?:ed)?|instead|"
    r"rather than|(?:does|do|will|shall) not apply|not applicable|appl(?:y|ies|ied) only|only (?:appl|be (?:made|"
    r"appl))|"
    rf"only (?:\w+ ){{0,3}}{_HOLDINGS}|{_HOLDINGS} only|limited to|restricted to)",
    "singles_out": rf"\b(?:{'|'.join(MONTHS)})[a-z]{{0,6}}(?: ?\d{{2,4}})? (?:expir|series|"
    rf"{_HOLDINGS})(?<!\d\d? \w+ \d+ \w+|may expir)|"
    r"\b(?:expir(?:es?|ing|y)|matur(?:es?|ing)) (?:in|on|after|before|from)\b|\b(?:near|far|front|back).(?:month|"
    r"dated|expiry)|"
    rf"\b(?:long|short)(?<!long (?:and|or) short)(?! (?:and|or) short) (?:{_HOLDINGS}|holders?)|"
    rf"\b(?:opened|traded|entered into) (?:after|before|on or)|\b(?:keeps?|retains?) (?:\w+ ){{0,4}}(?:{_HOLDINGS}|"
    r"strikes?)",
    "called_off": r"\b(?:postponed|cancell?ed|withdrawn|deferred|rescinded|revoked|abandoned|lapsed|rejected|on hold|"
    r"(?:not|no longer) (?:be |to )?(?:proceed|go(?:ing)? ahead|paid|pay|declared?|approve|implemented|take place))",
    "not_final": r"\b(?:to be (?:confirmed|announced|advised|determined|finali[sz]ed)|TB[AC]\b|provisional|"
    r"(?:further|separate|later|subsequent|follow.up) (?:market )?notice|"
    r"(?:may|might|could) (?:still )?(?:change|be (?:changed|revised))|subject to change|at this (?:stage|time|point))",
    "changes_contract": r"\b(?:contract size|nominal|multiplier)s?\b(?!.{0,60}(?:unchanged|the same|\bnot\b|"
    r"remain|stay))"
    r"(?<!(?:same|no change (?:to|in)(?: the)?) \w+(?: \w+)?)(?! value)|"
    r"\bbasket|\bcash (?:adjustment|compensation|journal)|\bcompensat|\bjournal|\b(?:credited|debited)\b|"
    r"\bdifference in cash|\b(?:an?|initial) [1-9][\d.]* value|\binitial value of [1-9]",
    "other_price": r"\bclosing price (?:\w+ ){0,6}(?:ex.?date|day (?:before|after)|previous|preceding|record date)|\bper (?:preference|preferred|deferred|class \w|[b-z]) (?:ordinary )?share|\b(?:VWAP|(?:average|opening|intraday) price|weighted average)\b|"
    r"\b(?:cents?|c|\d[.,]\d\d) (?:per|for (?:every|each)) (?:\d\d+|[2-9]|ten|hundred|AD[RS]|deposit[ao]ry)\b",
}
_PATTERNS = {instruction: pattern(wording) for instruction, wording in _WORDING.items()}

# Closing a position only to open it again is bookkeeping for a new strike or code.
_REOPENS = pattern(
    r"\b(?:re-?)?opened\b|\bre-?open|\breplaced\b|\bnew (?:strike|position|contract)|\b(?:zero|0) value|"
    r"\bvalue of (?:zero|0)\b"
)
_SUPPOSES = pattern(r"(?:should|if|in the event)\b")
_ABOUT_ORDERS = pattern(r"\borders?\b|\bshares? (?:\w+ ){0,3}cancell?ed|\btreasury\b")
_ABOUT_TREATMENT = pattern(rf"\b(?:{_HOLDINGS}|adjust\w*|strikes?|factor|series|holders)\b")
_MOVES_SOMETHING_ELSE = pattern(r"\b(?:to|into) (?:ZAR|rands?)\b|\b(?:new|adjusted) (?:strike|series)")


def read_instructions(flat: str, sentences: list[Span]) -> list[Found[Instruction]]:
    """Each with the span of its whole sentence."""
    found: list[Found[Instruction]] = []
    for sentence in sentences:
        for instruction, wording in _PATTERNS.items():
            if wording.search(flat, *sentence) and not _is_harmless(instruction, flat, sentence):
                found.append(Found(instruction, sentence))
    return found


def _is_harmless(instruction: Instruction, flat: str, sentence: Span) -> bool:
    match instruction:
        case "closes_out":
            return bool(_REOPENS.search(flat, *sentence))
        case "moves_positions":
            return bool(_MOVES_SOMETHING_ELSE.search(flat, *sentence))
        case "not_final":
            return bool(_SUPPOSES.match(flat, *sentence))
        case "called_off":
            return bool(_ABOUT_ORDERS.search(flat, *sentence))
        case "exception" | "singles_out":
            return not _ABOUT_TREATMENT.search(flat, *sentence)
    return False
