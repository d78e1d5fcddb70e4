"""The one wrong value that would account for all of a record's failed checks."""

from jse_notices.model.base import Model

# These findings say that something was not read, so a cause need not account for them.
GAPS = ("missing_field", "unknown_method")


class Sighting(Model):
    """A place where a value is printed. As with evidence, the source text from `start` up to `end` is `quote`."""

    place: str
    """In words, such as "the declaration"."""
    quote: str
    start: int
    end: int
    page: int | None = None


class Suspect(Model):
    """A printed value, and another with which the checks would pass."""

    field: str
    term: str
    """In words, such as "special dividend"."""
    stated: str
    stated_in: list[Sighting]
    """The suspect place, and then any that agree with it."""
    expected: str
    expected_in: list[Sighting]
    """Empty where the value is printed nowhere, and follows from the rest."""
    correction: dict[str, str]
    """The changes to give to `review correct`. Nothing applies them unasked."""


class Cause(Model):
    message: str
    suspects: list[Suspect]
    """Several where the notice does not settle which value is wrong."""
