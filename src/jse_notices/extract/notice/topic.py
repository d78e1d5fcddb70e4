"""Tells from its subject alone that a notice is no corporate action's."""

from jse_notices.extract.found import pattern

_OTHER_MATTER = pattern(r"\b(?:margins?|imrs?|fees?|(?<!de.?)listing of|new (?:\w+ ){0,4}(?:futures?|options?))\b")


def is_about_something_else(subject: str) -> bool:
    return bool(_OTHER_MATTER.search(subject))
