"""Compiles a pattern for a notice's text."""

import regex


def pattern(source: str) -> regex.Pattern[str]:
    """Every rule ignores letter case, since some systems save text in capitals."""
    return regex.compile(source, regex.I)
