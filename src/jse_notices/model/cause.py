"""The model of a cause, which is the one wrong value that would account for all of a record's failed checks."""

from jse_notices.model.base import Model

# These findings say that something was not read, so a cause need not account for them.
GAPS = ("missing_field", "unknown_method")


class Sighting(Model):
    """A place where the notice prints a value."""

    place: str
    """The part of the notice, in words such as "the declaration"."""
    quote: str
    """The source text from `start` up to `end`."""
    start: int
    """The offset of its first character in the source text, counted in characters from 0."""
    end: int
    """The offset just past its last character."""
    page: int | None = None
    """The page of a PDF on which it starts, counted from 1. Null for other files."""


class Suspect(Model):
    """A printed value, and another with which the checks would pass."""

    field: str
    """The path of the field that holds the printed value."""
    term: str
    """What the value is, in words such as "special dividend"."""
    stated: str
    """The printed value, which may be wrong."""
    stated_in: list[Sighting]
    """The place where it is printed, followed by any places that agree with it."""
    expected: str
    """The value with which the checks would pass."""
    expected_in: list[Sighting]
    """The places that print the expected value. It is empty where that value only follows from the other terms."""
    correction: dict[str, str]
    """The changes to give to `review correct`, by field path. Nothing applies them unasked."""


class Cause(Model):
    """The one wrong value that would account for all of a record's failed checks."""

    message: str
    """The likely mistake, in words for a person."""
    suspects: list[Suspect]
    """The value that is wrong. There are several where the notice does not settle which one it is."""
