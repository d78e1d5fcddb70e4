"""The words that name each kind of corporate action."""

from jse_notices.extract.cues import Cues
from jse_notices.extract.found import Found, pattern
from jse_notices.model.event import EventType
from jse_notices.model.text import Span

_SHARES = r"(?:of )?(?:its |the |all )?(?:issued |ordinary ){0,2}share"

_WORDING: dict[EventType, str] = {
    "special_dividend": r"(?:special|extraordinary|once.off|one.off) (?:\(?(?:cash|gross|interim|final)\)? ){0,2}"
    r"(?:div(?:idend)?|distribution)s?\b|special (?:and|&) \w{4,9} (?:cash )?dividends?",
    "capital_reduction": r"capital (?:reduction|repayment|distribution|return)|"
    r"(?:reduction|return|repayment|distribution) (?:of|in|out of|from) (?:share |stated )?"
    r"(?:capital|premium|contributed tax capital)",
    "rights_offer": r"rights?.(?:offer|issue)|claw.?back offer",
    "unbundling": r"unbundl(?:ing|ed?)|spin.?off|de.?merger|in.specie",
    "capitalisation_issue": r"capitali[sz]ation (?:issue|award|share)|(?:bonus|scrip) (?:share|issue)",
    "share_consolidation": rf"consolidation|consolidat(?:es?|ing) {_SHARES}|(?:be|are|is) consolidated|"
    r"reverse (?:share |stock )?split",
    "share_split": rf"(?:share|stock).split|sub.?divi(?:sion|ded?)|split(?:ting)? {_SHARES}|"
    r"(?:be|are|is) (?:split|divided into)|(?<=(?:\d|one|[-–]) )split",
    "name_change": r"name.change|change (?:of|in) (?:company |its )?name|chang(?:es?|ed|ing) its name|"
    r"(?:be|been) renamed",
    "odd_lot_offer": r"odd.?lot",
    "takeover": r"take.?over|merger|scheme of arrangement|(?:tender|mandatory|general|cash) offer|buy.?out|"
    r"offer to (?:acquire|minorit|purchase|buy)|acquisition (?:by|of all)|(?:be|being) acquired|"
    r"(?:acquire|buy) (?:all|the entire|100%)",
    "delisting": r"de.?list|termination of (?:the |its )?listing|"
    r"listing (?:\w+ ){0,5}(?:terminated|terminates?|removed)",
}
_STEMS = (
    "special|extraordinary|off |-off|spinoff|offer|capital|premium|right|unbundl|merger|specie|bonus|scrip|consolidat|"
    "split|divis|divide |divided|name|odd|take|scheme|buy|acqui|list"
)
_KIND = pattern(r"\b(?:" + "|".join(f"(?P<{kind}>{wording})" for kind, wording in _WORDING.items()) + ")")
_KINDS: dict[str | None, EventType] = {kind: kind for kind in _WORDING}


def find_kinds(flat: str, within: Span) -> list[Found[EventType]]:
    return [Found(_KINDS[match.lastgroup], Span(*match.span())) for match in _KIND.finditer(flat, *within)]


def find_kinds_in(flat: str, sentences: list[Span]) -> list[Found[EventType]]:
    return [kind for sentence in Cues(flat, sentences).sentences_with(_STEMS) for kind in find_kinds(flat, sentence)]
