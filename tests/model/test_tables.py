"""The table of kinds and the table of terms cover the model, and the feed follows the table of terms."""

from typing import get_args

import pytest
from pydantic import BaseModel
from support.samples import dividend, parse

from jse_notices import Event
from jse_notices.archive.terms import differing_terms, terms_of
from jse_notices.model.kinds import KINDS, EventType, KindTerm, Method
from jse_notices.model.methods import METHODS
from jse_notices.model.terms import TERMS, Feed, Term

# No adjuster acts on a part of these, so each is one row.
WHOLE = ("worked_example", "mentions[]", "contracts[]")


def paths_of(annotation, path):
    yield path
    if getattr(annotation, "__origin__", None) is list:
        if path != "adjustment.rules[].contracts":
            yield from paths_of(get_args(annotation)[0], f"{path}[]")
        return
    for model in (each for each in (annotation, *get_args(annotation)) if isinstance(each, type)):
        if issubclass(model, BaseModel) and path not in WHOLE:
            for name, field in model.model_fields.items():
                yield from paths_of(field.annotation, f"{path}.{name}".lstrip("."))


def test_every_field_of_an_event_has_a_row_and_every_row_a_field():
    paths = set(paths_of(Event, "")) - {""}
    assert paths == {path for path in TERMS if path in WHOLE or not path.startswith(WHOLE)}


def test_every_kind_and_method_has_a_row():
    assert (set(KINDS), set(METHODS)) == (set(get_args(EventType)), set(get_args(Method)))
    assert set(get_args(KindTerm)) <= set(TERMS)


def test_a_new_row_amends_the_feed_unless_it_says_otherwise():
    assert Term("label", "date").feed == Feed.AMENDS


@pytest.mark.parametrize(
    ("changes", "differing"),
    [
        ({"close_out_date": "2024-10-17"}, ["close_out_date"]),
        ({"ratio": {"receive": "1", "per": "4"}}, ["ratio"]),
        ({"scope": "listed", "conditional": True}, ["conditional", "scope"]),
        ({"new_underlying": {"name": "Karoo Energy"}, "condition": "A vote"}, []),
    ],
)
def test_the_feed_compares_the_terms_that_the_table_marks(changes, differing):
    event = parse(dividend()).events[0]
    other = Event.model_validate(event.model_dump(mode="json") | changes)
    assert differing_terms(terms_of(event), terms_of(other)) == differing
