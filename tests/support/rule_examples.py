"""Runs the examples in the `.forms` files, and works out which lines each of them needs.

A line is needed by an example if the example's result would change without it.
"""

from functools import cache

from jse_notices.extract.follow_up import FOLLOW_UP_FACTS
from jse_notices.extract.term_patterns import find_hits, read_terms
from jse_notices.extract.terms import words_and_signs
from jse_notices.model.text import Span
from jse_notices.wording import search
from jse_notices.wording.fitting import fit
from jse_notices.wording.notation import rules, rules_of, singular, words_of, written
from jse_notices.wording.syntax import ALLOWED, Node
from jse_notices.wording.tokens import tokens_of

PLACES = frozenset({"body", "subject", "header", "running", "row"})
LATER_NOTICE = frozenset({"follow_up", "withdrawal"})
# These events have formulas of their own, which would hide whether a dividend's forms are needed.
OWN_ARITHMETIC = frozenset({"rights_offer", "unbundling"})
NOTHING = frozenset()


def written_in(rule, op):
    return {text for line in rule.lines + rule.exceptions for text in written(line, op)}


@cache
def all_facts():
    return frozenset(fact for rule in rules().values() for fact in written_in(rule, "fact"))


@cache
def named_by(name):
    """Returns the names of all the rules that this one is built from."""
    direct = written_in(rules()[name], "name")
    return direct.union(*map(named_by, direct))


@cache
def sort_of(rule):
    """A phrase is matched in the way of the rules that use it. One that only code uses is searched for."""
    if rule.sort != "phrase":
        return rule.sort
    users = (sort for sort in ALLOWED if any(rule.name in named_by(user.name) for user in rules_of(sort)))
    return next(users, "search")


def try_example(rule, text):
    """Returns whether the example fits, and the lines and rules that this result depends on."""
    by_sort = {"form": _try_form, "term": _try_term, "pairing": _try_pairing}
    return by_sort.get(sort_of(rule), _try_search)(rule, text)


def _try_form(rule, text):
    tokens = tokens_of(text)
    words = [token.word for token in tokens]
    if rule.sort == "phrase":
        needs = Needs(words, all_facts(), is_form=True).of_rule(rule, 0).get(len(words))
        return needs is not None, needs or NOTHING
    own = written_in(rule, "fact")
    is_later = all(written(line, "fact") & LATER_NOTICE for line in rule.lines)
    of_events = all_facts() - PLACES - LATER_NOTICE
    records = [FOLLOW_UP_FACTS | {"withdrawal"}] if is_later else [of_events, of_events - OWN_ARITHMETIC]
    tries = (record | {place} for record in records for place in own & PLACES or {"body"})
    fitting = [facts for facts in tries if fit(text, facts) is not None]
    return bool(fitting), NOTHING.union(*(_needs_of_cover(tokens, Needs(words, facts, True)) for facts in fitting))


def _needs_of_cover(tokens, needs):
    reached = {0: NOTHING}
    for at, token in enumerate(tokens):
        if at in reached and (token.may_open or not at):
            for form in rules_of("form"):
                _merge(reached, needs.of_rule(form, at), reached[at])
    return reached.get(len(tokens), NOTHING)


def _try_term(rule, text):
    words = [term.kind for term in words_and_signs(text)]
    needs = Needs(words).of_rule(rule, 0).get(len(words))
    kinds = [term.kind for term in read_terms(text, [Span(0, len(text))], None)[:-1]]
    return needs is not None if rule.sort == "phrase" else kinds == [rule.name], needs or NOTHING


def _try_pairing(rule, text):
    terms = read_terms(text, [Span(0, len(text))], None)
    needs = Needs([term.kind for term in terms[:-1]], terms_are_words=True)
    ways = [way for at in range(len(terms)) for way in needs.of_rule(rule, at).values()]
    fits = bool(ways if rule.sort == "phrase" else find_hits(rule.name, 24, terms, set()))
    return fits, frozenset.intersection(*ways) if ways else NOTHING


def _try_search(rule, text):
    shape = search._shape(text)[0]

    def fits_without(left_out):
        def hits(lines):
            kept = (_without(line, left_out) for line in lines if line is not left_out)
            return any(search._compiled(line).search(shape) for line in kept)

        return hits(rule.lines) and not hits(rule.exceptions)

    fits = search.Search(rule.name).fits(text)
    lines = [*rule.lines, *rule.exceptions, *(line for name in named_by(rule.name) for line in rules()[name].lines)]
    return fits, Lazily(rule, lines, lambda line: fits_without(line) != fits)


class Lazily:
    """The lines that a search's example needs. Each answer compiles a pattern, so it is worked out only if asked."""

    def __init__(self, rule, lines, is_needed):
        self.rule, self.lines, self.is_needed = rule, set(lines), is_needed

    def __contains__(self, item):
        return item is self.rule or (item in self.lines and self.is_needed(item))


@cache
def _without(node, left_out):
    if node.op == "name":
        lines = rules()[node.text].lines
        kept = tuple(_without(line, left_out) for line in lines if line is not left_out)
        return node if list(kept) == lines else Node("choice", kept or (Node("word", text="nosuchword"),))
    parts = tuple(_without(part, left_out) for part in node.parts)
    return node if parts == node.parts else Node(node.op, parts, node.text, node.most)


class Needs:
    """Matches patterns to words. For each place where a match can end, it keeps what every way there has to use."""

    def __init__(self, words, facts=NOTHING, is_form=False, terms_are_words=False):
        self.words, self.facts, self.is_form, self.terms_are_words = [*words, ""], facts, is_form, terms_are_words
        self.known = {}

    def of_rule(self, rule, at):
        if (rule, at) not in self.known:
            ends = self.known[rule, at] = {}
            for line in rule.lines:
                _merge(ends, self.of_node(line, at), {rule, line})
        return self.known[rule, at]

    def of_node(self, node, at):
        word = self.words[at]
        if self.is_form and _first_words(node).isdisjoint((word, "")):
            return {}
        if node.op == "name" and not (self.terms_are_words and rules()[node.text].sort == "term"):
            return self.of_rule(rules()[node.text], at)
        if node.op in ("word", "name"):
            if self.is_form and node.text in words_of("FILLER"):
                return {at: NOTHING}
            spellings = (singular(node.text),) if self.is_form else (node.text, node.text.strip("<>").upper())
            return {at + 1: NOTHING} if word in spellings[: 1 + node.text.startswith("<")] else {}
        if node.op in ("fact", "label"):
            return {at: NOTHING} if node.op == "label" or node.text in self.facts else {}
        if node.op in ("not_before", "any_but"):
            step = node.op == "any_but"
            return {} if self.of_node(node.parts[0], at) or (step and not word) else {at + step: NOTHING}
        return self._of_parts(node, at)

    def _of_parts(self, node, at):
        if node.op == "choice":
            ends = {}
            for part in node.parts:
                _merge(ends, self.of_node(part, at), NOTHING)
            return ends
        ends, latest = {at: NOTHING}, {at: NOTHING}
        for part in node.parts * node.most if node.op == "repeat" else node.parts:
            before, latest = latest, {}
            for start, needs in before.items():
                _merge(latest, self.of_node(part, start), needs)
            _merge(ends, latest, NOTHING)
            if not latest:
                break
        return ends if node.op == "repeat" else latest


@cache
def _first_words(node):
    """Returns the words that a form's pattern can start with. The empty word means that it can match nothing."""
    if node.op == "word":
        return frozenset({"" if node.text in words_of("FILLER") else singular(node.text)})
    if node.op == "sequence":
        words = frozenset({""})
        for part in node.parts:
            words = words - {""} | _first_words(part) if "" in words else words
        return words
    parts = rules()[node.text].lines if node.op == "name" else node.parts
    return frozenset(() if node.op in ("name", "choice") else ("",)).union(*map(_first_words, parts))


def _merge(ends, more, needs):
    for end, own in more.items():
        ends[end] = ends[end] & (own | needs) if end in ends else own | needs
