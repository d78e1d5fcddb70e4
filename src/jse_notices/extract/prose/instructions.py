"""Reads what the exchange says that it will do, sentence by sentence, and what it says that we cannot follow."""

from typing import Literal

from jse_notices.extract.cues import Cues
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
    "other_unit",
    "other_payment",
    "foreign_currency",
]

_HOLDINGS = r"(?:positions?|contracts?|futures?|options?|CFDs?|SSFs?|derivatives)"
_WORDS = r"(?:\w+ ){0,4}"
_WILL_BE = r"\b(?:be|are|is) (?:\w+ly |then |also )?"
_UNCHANGED = (
    r"(?:\bnot (?:be |need to be )?(?:adjusted|affected|changed?|amended|altered|impacted|multiplied|increased)|"
    r"\b(?:remains?|stays?|are|is|be|left) "
    r"(?:unchanged|the same|unaffected|unadjusted|as they are|alone|untouched|intact))"
)
_UNCHANGED_CUES = "not |unchanged|same|unaffected|unadjusted|as they|alone|untouched|intact"
_NOT_OTHER_NOUN = r"(?:(?!\b(?:size|nominal|expiry|expiries|ISIN|value|margin|terms|name|code)s?\b).)"
_NOT_OF_DECIMALS = r"(?! to (?:\w+ ){1,2}(?:decimal|cent))"
_MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]{{0,6}}(?: ?\d{{2,4}})?"

# Each rule: what it finds, stems of which any match holds one, and its wording.
_RULES: list[tuple[Instruction, str, str]] = [
    (
        "round_nearest",
        "nearest",
        rf"(?<!\b(?:down|up)(?:wards?)? to (?:the )?)\bnearest {_WORDS}(?:whole|contract|integer)",
    ),
    ("round_down", "round|truncated", rf"\b(?:round(?:ed|ing|s)? down(?:wards?)?|truncated)\b{_NOT_OF_DECIMALS}"),
    ("round_down", "fraction", r"\bfractions? (?:\w+ ){0,5}(?:dropped|discarded|ignored|disregarded)"),
    ("round_up", "round", rf"\bround(?:ed|ing|s)? up(?:wards?)?\b(?! or down){_NOT_OF_DECIMALS}"),
    ("largest_fraction", "fraction|remainder", r"\b(?:high|larg|bigg)e(?:r|st) (?:decimal )?(?:fraction|remainder)"),
    ("guidance_note", "guidance", r"\bguidance note\b"),
    (
        "converts_currency",
        "converted|translated",
        rf"\b(?:converted|translated) {_WORDS}(?:ZAR|rands?) (?:using|at|with|based|on)\b",
    ),
    (
        "moves_positions",
        "moved|transferred|converted|migrated|renamed|rolled|switched|carried|booked|listed|coded|replaced",
        rf"\b{_HOLDINGS}\b.{{0,140}}?(?:{_WILL_BE}|\band )"
        r"(?:moved|transferred|converted|migrated|renamed|rolled|switched|carried|re-?(?:booked|listed|coded)|replaced)",
    ),
    (
        "moves_positions",
        "code",
        r"\b(?:contract|instrument|futures?) codes? (?:\w+ ){0,2}chang(?:e|es|ed) (?:from|to)\b",
    ),
    ("moves_positions", "opened", rf"\b{_HOLDINGS}\b.{{0,140}}?\b(?:re-?)?opened {_WORDS}(?:in|under|on) "),
    (
        "moves_positions",
        "move |transfer |convert |migrate ",
        rf"\b{_HOLDINGS}\b.{{0,140}}? (?:move|transfer|convert) (?:to|into)|"
        rf"\b(?:move|transfer|convert|migrate) (?!by ){_WORDS}{_HOLDINGS}\b",
    ),
    (
        "closes_out",
        "closed|terminated|expired|settled",
        rf"\b{_HOLDINGS}\b.{{0,140}}?(?<!listing \w+ ){_WILL_BE}(?:closed|terminated|expired|cash.settled)\b",
    ),
    (
        "closes_out",
        "close out|close-out|closeout|terminate ",
        rf"\b(?:close.?out|terminate) (?:of )?{_WORDS}{_HOLDINGS}\b",
    ),
    (
        "no_adjustment",
        "no |not ",
        r"\bno (?:\w+ ){0,2}adjustments?\b|\bnot (?:be )?(?:mak(?:e|ing) (?:any|an) adjustments?|adjust(?:ing)?\b)|"
        r"\badjustments? (?:\w+ ){1,2}not (?:be )?(?:made|required|applied|necessary|needed)",
    ),
    (
        "positions_unchanged",
        _UNCHANGED_CUES,
        rf"\b{_HOLDINGS}\b(?<!(?:size|nominal|value|terms) of {_WORDS}\w+){_NOT_OTHER_NOUN}{{0,90}}?{_UNCHANGED}",
    ),
    ("strikes_unchanged", _UNCHANGED_CUES, rf"\bstrikes?\b{_NOT_OTHER_NOUN}{{0,60}}?{_UNCHANGED}|\bsame strikes?\b"),
    (
        "exception",
        "except|exclud|than|apart|save|exempt|instead|not appl|limited to|restricted",
        r"\b(?:except|exclud|other than|apart from|save for|exempt|instead|rather than|not appl(?:y|icable)|"
        r"(?:be|is|are) (?:limited|restricted) to)",
    ),
    (
        "exception",
        "only",
        r"\bappl(?:y|ies|ied) only|\bonly (?:appl|be (?:made|appl))|"
        rf"\bonly (?!(?:to )?(?:open|existing|positions|whole)\b){_WORDS}{_HOLDINGS}|\b{_HOLDINGS} only",
    ),
    (
        "singles_out",
        "|".join(MONTHS),
        rf"\b(?<!\d(?:st|nd|rd|th)? ){_MONTH} (?:expir|series|{_HOLDINGS})(?<!may expir)",
    ),
    (
        "singles_out",
        "expir|matur|month|dated",
        r"\b(?:expir(?:es?|ing|y)|matur(?:es?|ing)) (?:in|on|after|before|from)\b|"
        r"\b(?:near|far|front|back).(?:month|dated|expiry)",
    ),
    ("singles_out", "long|short", rf"\b(?:long|short)(?<!long (?:and|or) short) (?:{_HOLDINGS}|holders?)"),
    ("singles_out", "after|before|on or", r"\b(?:opened|traded|entered into) (?:after|before|on or)"),
    ("singles_out", "keep|retain", rf"\b(?:keeps?|retains?) {_WORDS}(?:{_HOLDINGS}|strikes?)"),
    (
        "called_off",
        "postponed|cancel|withdrawn|deferred|rescinded|revoked|abandoned|lapsed|rejected|on hold",
        r"\b(?:postponed|cancell?ed|withdrawn|deferred|rescinded|revoked|abandoned|lapsed|rejected|on hold)",
    ),
    (
        "called_off",
        "not |no longer",
        r"\b(?:not|no longer) (?:be |to )?(?:proceed|go(?:ing)? ahead|paid|pay|declare|approve|implemented|take place)",
    ),
    (
        "not_final",
        "to be|tba|tbc|provisional|at this",
        r"\b(?:to be (?:confirmed|announced|advised|determined|finali[sz]ed)|TB[AC]\b|provisional|"
        r"at this (?:stage|time|point))",
    ),
    ("not_final", "notice", r"\b(?:further|separate|later|subsequent|follow.up) (?:market )?notice"),
    (
        "not_final",
        "change|revised",
        r"\b(?:(?:may|might|could) (?:still )?(?:change|be (?:changed|revised))|subject to change)",
    ),
    (
        "changes_contract",
        "size|nominal|multiplier",
        r"\b(?<!(?:same|no change (?:to|in)(?: the)?) )(?:contract size|nominal|multiplier)s?\b"
        r"(?! value|.{0,60}(?:unchanged|the same|\bnot\b|remain|stay))",
    ),
    (
        "changes_contract",
        "basket|cash adjustment|compensat|journal|credited|debited|in cash",
        r"\b(?:basket|cash adjustment|compensat|journal|credited|debited|difference in cash)",
    ),
    ("changes_contract", "value", r"\b(?:an?|initial) [1-9][\d.]* value|\binitial value of [1-9]"),
    (
        "other_price",
        "closing price",
        r"\bclosing price (?:\w+ ){0,6}(?:ex.?date|day (?:before|after)|previous|preceding|record date)",
    ),
    (
        "other_price",
        "vwap|average|opening|intraday",
        r"\b(?:VWAP|(?:average|opening|intraday) price|weighted average)\b",
    ),
    (
        "other_unit",
        "per |for e",
        r"\bper (?:preference|preferred|deferred|class \w|[b-z]) (?:ordinary )?share|"
        r"(?:cents?|\dc|\d[.,]\d\d) (?:per|for (?:every|each)) (?:\d\d+|[2-9]|ten|hundred|AD[RS]|deposit[ao]ry)\b",
    ),
    (
        "other_payment",
        "second|another|two ",
        r"\b(?:second|another|two) (?:special|capital|cash|ordinary) (?:\w+ )?(?:div|re|dist)",
    ),
    (
        "other_payment",
        " ex",
        r"\b(?:go(?:es|ing)?|trades?) ex\b.{0,40}\b(?:later|earlier|separately|different|another)\b",
    ),
    (
        "foreign_currency",
        "currency|dollars|euros|pounds|sterling|francs",
        r"\bin (?:(?!(?:SA|south african|local|the|this|that|rand)\b)\w+(?: \w+)? currency|"
        r"(?:\w+ ){0,2}(?:dollars|euros|pounds|sterling|francs))\b",
    ),
]
_COMPILED = [(instruction, stems, pattern(wording)) for instruction, stems, wording in _RULES]

_ABOUT_TREATMENT = pattern(rf"\b(?:{_HOLDINGS}|adjust\w*|strikes?|factor|series|holders)\b")
_HARMLESS_WITH = {
    # Closing a position only to open it again is bookkeeping for a new strike or code.
    "closes_out": pattern(
        r"\b(?:opened|re-?open|replaced|new (?:strike|position|contract)|(?:zero|0|nil) value|value of (?:zero|0)\b)"
    ),
    "moves_positions": pattern(r"\b(?:to|into) (?:ZAR|rands?)\b|\b(?:new|adjusted) (?:strike|series)"),
    "not_final": pattern(r"\G(?:should|if|in the event)\b"),
    "called_off": pattern(rf"\borders?\b|\bshares? {_WORDS}cancell?ed|\btreasury\b"),
}


def read_instructions(flat: str, sentences: list[Span]) -> list[Found[Instruction]]:
    """In text order, each with the span of its whole sentence."""
    cues = Cues(flat, sentences)
    found = dict.fromkeys(
        Found(instruction, sentence)
        for instruction, stems, wording in _COMPILED
        for sentence in cues.sentences_with(stems)
        if wording.search(flat, *sentence) and not _is_harmless(instruction, flat, sentence)
    )
    return sorted(found, key=lambda item: item.span)


def _is_harmless(instruction: Instruction, flat: str, sentence: Span) -> bool:
    if instruction in ("exception", "singles_out"):
        return not _ABOUT_TREATMENT.search(flat, *sentence)
    return instruction in _HARMLESS_WITH and bool(_HARMLESS_WITH[instruction].search(flat, *sentence))
