"""Tests the index of a notice's terms."""

from jse_notices.extract.terms import STOP, Term, Terms

KINDS = ["DATE", "of", "MONEY", STOP, STOP, "the", STOP, "MONEY", "DATE", STOP]
TERMS = Terms(Term(kind, index, index + 1) for index, kind in enumerate(KINDS))


def test_terms_of_several_kinds_come_in_text_order():
    assert TERMS.places_of("MONEY", "DATE", "PAIR") == [0, 2, 7, 8]
    assert TERMS.of_kind("MONEY") == [TERMS[2], TERMS[7]]


def test_a_sentence_is_given_once_however_many_places_it_holds():
    assert TERMS.sentences_at([8, 0, 2, 7]) == [(0, 3), (7, 9)]


def test_each_term_comes_with_its_own_sentence():
    assert list(TERMS.in_sentences("DATE", "the")) == [(TERMS[:3], 0), (TERMS[5:6], 0), (TERMS[7:9], 1)]
