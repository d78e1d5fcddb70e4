"""Removes the JSE's logo and letterhead wherever they stand, since saved text has often lost its page breaks."""

import regex

from jse_notices.clean.mapped_text import MappedText, Reason
from jse_notices.model.text import Span

# The logo's E is three bars, which converters read as a sign or leave out.
_LOGO = regex.compile(
    r"\bJS(?:[≣≡Ξ☰]|[=?\ufffd]{1,3}(?!\S)|E=(?!\S| \d))|"
    r"(?<![^\n\f] ?)JS(?= *(?:[\n\f\t]|\Z)|  | MARKET| Johannesburg)|"
    r"(?<=\f\s*)JSE(?= *\n *\n)",
    regex.I,
)
_PHONE = r"\+27[\s()-]*+(?:0[\s)]*+)?11[\s-]*+\d{3}[\s-]*+\d{4}"
_WEBSITE = r"(?:www\.)?jse\.co\.za(?![/.]\w)"
_EXCHANGE = r"Johannesburg\s?Stock\s?Exchange"
_ADDRESS_PART = (
    r"(?:2\s)?Gwen\s?Lane|Sandown|Sandton|South\s?Africa|Private\s?Bag\s?X\s?\d{6}|"
    r"21\d\d\b(?<=(?:Sandton|Sandown),?\s\d+)|"
    rf"(?:Tel(?:ephone)?|Fax|T|F)[:.]?\s?{_PHONE}|{_WEBSITE}"
)
_HONORIFIC = r"(?:(?:Dr|Prof|Mrs?|Ms|Adv)\.?\s)?"
_SURNAME = r"(?:(?:van|der|den|de|du|le|la|von)\s){0,2}\p{L}[\p{L}'-]++"
# With initials, one surname follows. A name in full needs a mark or a line's end to close it.
_PERSON = (
    rf"{_HONORIFIC}(?:(?:\p{{Lu}}[\p{{L}}.'-]*+ ){{1,3}}{_SURNAME}(?=\*? ?[,(\n\v]|$)|"
    rf"(?:\p{{L}}\.?){{1,4}}\)?\s{_SURNAME})"
    r"(?:\s?\([\p{L}\s&,-]{2,50}\))?\**"
)
_OFFICERS = r"(?:(?:non[-\s]\s?)?executive|alternate)\sdirectors?|(?:group\s)?company\ssecretary"

_LETTERHEAD = [
    regex.compile(wording, regex.I)
    for wording in (
        r"JSE\s?(?:Limited|Ltd|Clear\s?(?:\(Pty\)|Proprietary)\s?(?:Ltd|Limited))\.?\s?"
        r"Reg(?:istration)?\.?\s?(?:No|Number)\.?:?\s?\d{4}/\d{6}/\d\d",
        r"Member\sof\sthe\sWorld\sFederation\sof\sExchanges",
        r"Member\sof\sCCP\s?(?:12|Global)\W{1,3}The\sGlobal\sAssociation\sof\sCentral\sCounterparties",
        rf"(?:{_EXCHANGE}\s?)?One\s?Exchange\s?Square(?:[\s,.]{{0,3}}(?:{_ADDRESS_PART})){{1,12}}\.?",
    )
]
_DIRECTORS = regex.compile(
    rf"\b(?:{_OFFICERS})\s?:\s{_PERSON}(?:(?:,|\sand)\s(?!{_OFFICERS}){_PERSON}){{0,30}}", regex.I
)
# A number that ends a line of the letterhead is the page's.
_PAGE_NUMBER = regex.compile(r"[ \t]\d\d?(?:(?:/| of )\d\d?)?(?=[\n\v])")
# This block stands to the right of the header, so a converter may put the header's lines between its own.
_BETWEEN = r"(?:\s?|[\n\v\t](?:[^\n\v]{1,150}[\n\v]){0,2}?(?:[^\n\v]{1,150}?\s)??)"
_CONTACT_BLOCK = regex.compile(
    rf"(?P<line>Johannesburg){_BETWEEN}(?P<line>Stock\s?Exchange){_BETWEEN}(?P<line>Tel:\s?{_PHONE})"
    rf"{_BETWEEN}(?P<line>www\.jse\.co\.za(?![/.]\w))",
    regex.I,
)
_LETTERHEAD_WORDS = regex.findall(
    r"\S+",
    "jse clear johannesburg stock exchange tel: t f +27 11 520 7000 8584 www.jse.co.za "
    "one square gwen lane sandown south africa private bag x991174 sandton 2146",
)


def strip_logos(text: MappedText) -> None:
    """Takes out what a converter made of the logo: "JS≣", "JS=", "JS?" or "JS"."""
    text.substitute(_LOGO, " ", "logo")


def strip_letterhead(text: MappedText) -> None:
    """Takes out the JSE's address, registration lines and list of directors."""
    for pattern in _LETTERHEAD:
        _strip(text, pattern, "letterhead")
    # Any words can stand where a director's name does, so these are recorded as stationery, which is judged later.
    _strip(text, _DIRECTORS, "stationery")
    blocks = _CONTACT_BLOCK.finditer(text.text)
    text.remove([Span(*line) for block in blocks for line in block.spans("line")], "letterhead", " ")


def _strip(text: MappedText, pattern: regex.Pattern[str], reason: Reason) -> None:
    ends = [match.end() for match in pattern.finditer(text.text)]
    if ends:
        numbers = filter(None, (_PAGE_NUMBER.match(text.text, end) for end in ends))
        text.remove([Span(*number.span()) for number in numbers], "page_number")
        text.substitute(pattern, " ", reason)


def is_letterhead_scrap(line: str) -> bool:
    """Tells whether a line has only words of the letterhead, whole or cut short, as in "20 7000 .za"."""
    words = line.lower().replace(",", " ").split()
    return all(any(_is_cut_from(word, whole) for whole in _LETTERHEAD_WORDS) for word in words)


def _is_cut_from(word: str, whole: str) -> bool:
    # Letters count only from a word's start, or "change" would pass as the end of "exchange".
    return whole.startswith(word) or (whole.endswith(word) and not word.isalpha())
