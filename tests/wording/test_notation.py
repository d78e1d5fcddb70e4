"""An operator means the same in every sort of rule, or is refused with its file and line."""

import pytest

from jse_notices.extract.term_patterns import _steps
from jse_notices.wording.fitting import fit
from jse_notices.wording.notation import load_rules, pairing_elements, spellings
from jse_notices.wording.syntax import NotationError, parse_pattern


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("form A = a !not b", "`!X` cannot be used in a form"),
        ("form A = !after not b", "`!after` cannot be used in a form"),
        ("form A = a ... b", "`_` cannot be used in a form"),
        ("form A = ^ a", "`^` cannot be used in a form"),
        ("form A = unless a", "a form cannot have an `unless` line"),
        ("phrase B = a _\nform A = B", "`_` cannot be used in a form, which A is"),
        ("term A = a b*", "`X*` cannot be used in a term"),
        ("term A = a !before b", "`!before` cannot be used in a term"),
        ("term A = @cash a", "`@fact` cannot be used in a term"),
        ("search A = @cash a", "`@fact` cannot be used in a search"),
        ("search A = on <date>", "`<date>` cannot be used in a search"),
        ("pairing A = a !after b <date>", "`!after` cannot be used in a pairing"),
        ("pairing A = [a b] <date>", "each element of a pairing is one term"),
        ("pairing A = B <date>\nphrase B = a b", "each element of a pairing is one term"),
        ("pairing A = a %terse <date>", "its labels come first"),
        ("search A = B\nsearch B = b\n    unless c", "B has an `unless` line"),
        ("form A = cum-dividend", "write `cum dividend`"),
        ("form A = a B", "B is not defined"),
        ("phrase A = a [A]", "A is part of itself"),
        ("phrase FIRST = a", "FIRST is already defined at sample.forms:2"),
        ("form A", "A has no pattern"),
        ("from A = a", "a rule starts with its sort"),
        ("form A a b", "a rule starts with its sort"),
        ("form A = (a b", "`(` is never closed"),
        ("form A = a b]", "`]` closes no bracket"),
        ("form A = a |", "a word is missing at the end"),
        ("form A = a{1,3}", "braces hold one number"),
        ("form A = a**", "a word is missing before `*`"),
    ],
)
def test_what_would_not_mean_what_it_says_is_refused(rule, message):
    with pytest.raises(NotationError) as raised:
        load_rules({"sample.forms": f"# A sample.\nphrase FIRST = a\n        b\n{rule}\n"})
    assert str(raised.value).startswith("sample.forms:4: ")
    assert message in str(raised.value)


def test_braces_mean_up_to_so_many_in_a_term_and_in_a_pairing():
    pattern = parse_pattern("a b{2}")
    assert list(spellings(pattern)) == [("a",), ("a", "b"), ("a", "b", "b")]
    tokens = [token for element in pairing_elements(pattern) for token in _steps(element)]
    assert [token.repeats for token in tokens] == ["", "?", "?"]


def test_a_label_is_reported_and_needs_no_fact():
    assert ("%closing", len("Kind")) in fit("Kind regards", frozenset({"body"}))[0].facts
    assert fit("Kind regards", frozenset()) is None
