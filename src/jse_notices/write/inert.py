"""Keeps a notice's text from acting on a terminal or a spreadsheet."""

import regex

_CONTROL = regex.compile(r"[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]")
_SPACE = regex.compile(r"\s+")
_FORMULA_OPENERS = tuple("=+-@＝＋－＠")
_SIGNED_FIGURE = regex.compile(r"[-+][0-9 .,]*%?")
# Where the list separator is a semicolon, Excel starts a new cell at one, quotes or not.
_AFTER_SEMICOLON = regex.compile(r'(?<=;)(?=[ "]*[=+\-@])')


def one_line(text: str) -> str:
    """Turn each run of white space into one space, and other control characters into a visible mark."""
    return _CONTROL.sub("\ufffd", _SPACE.sub(" ", text)).strip()


def spreadsheet_text(text: str) -> str:
    """Put an apostrophe before anything that a spreadsheet would run as a formula."""
    text = _AFTER_SEMICOLON.sub("'", one_line(text))
    return "'" + text if text.startswith(_FORMULA_OPENERS) and not _SIGNED_FIGURE.fullmatch(text) else text
