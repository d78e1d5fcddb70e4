"""Compiles regular expressions for a notice's text."""

import regex


def pattern(source: str) -> regex.Pattern[str]:
    """Compiles a pattern that ignores letter case, since some systems save text in capitals."""
    return regex.compile(source, regex.I)
