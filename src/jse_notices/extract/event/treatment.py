"""Puts what a notice says of each kind of contract together as the event's rules.

A kind follows what is said of it by name or under its heading, or else what is said of all contracts, or else the
futures. Where two statements disagree, or a factor cannot be found, that kind gets no rule.
"""

from contextlib import suppress
from dataclasses import dataclass, field

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.event.example import TracedExample
from jse_notices.extract.event.factors import Multiplied, Multipliers
from jse_notices.extract.prose.stated_rules import KEEPS, ROUNDINGS, SCALED, StatedRule
from jse_notices.model.event import LEGACY_ENDINGS
from jse_notices.model.example_values import ONE, Value, combined
from jse_notices.model.kinds import DIVIDEND_EVENTS, NEW_SHARE_EVENTS
from jse_notices.model.methods import usual_method
from jse_notices.model.rules import CONTRACT_KINDS, ContractKind, Rule
from jse_notices.model.text import Span
from jse_notices.wording.search import Search


@dataclass
class Treatment:
    """An event's rules, and the statements that they account for."""

    scalings: list[Multiplied]
    """Every statement that scales something, whether or not its factor was found."""
    has_example: bool
    rules: list[Rule] = field(default_factory=list)
    followed: list[StatedRule] = field(default_factory=list)
    source: Span | None = None


class _Doubt(Exception):
    """The statements about one kind of contract do not add up to a rule."""


def read_treatment(draft: Draft, example: TracedExample, has_new_share: bool) -> Treatment:
    """Return the event's treatment. `has_new_share` says whether any event of the notice is of a type that has one."""
    composer = _Composer(draft, example, may_move=draft.event.type in NEW_SHARE_EVENTS or not has_new_share)
    by_kind: dict[ContractKind, list[Rule]] = {}
    for kind in CONTRACT_KINDS:
        with suppress(_Doubt):
            if kind == "future" or by_kind:
                by_kind[kind] = composer.rules_for(kind, by_kind.get("future"))
    # Resized contracts of two kinds get one new code, so a move of the options alone means that a sentence was missed.
    future, option = (by_kind.get(kind, [Rule()])[0] for kind in ("future", "option"))
    if future.size != "1" and option.code and not future.code:
        by_kind = {}
    treatment = composer.treatment
    treatment.rules = _merged(by_kind)
    treatment.followed += [stated for stated in composer.own(*KEEPS, "closes_out") if composer.agrees(stated, by_kind)]
    return treatment


def _merged(by_kind: dict[ContractKind, list[Rule]]) -> list[Rule]:
    """Give the kinds that are treated alike one rule between them."""
    merged: dict[object, Rule] = {}
    for kind, rules in by_kind.items():
        for rule in rules:
            shared = merged.setdefault((rule.code, rule.quantity, rule.size), rule.model_copy(update={"contracts": []}))
            shared.contracts.append(kind)
            shared.strike = rule.strike if kind == "option" else shared.strike
    return list(merged.values())


def _about(kind: ContractKind, stated: list[StatedRule]) -> list[StatedRule]:
    """Return the statements that hold for a kind: its own, or else the general ones, or else those for futures."""
    own, general, for_futures = (
        [s for s in stated if k in s.kinds or not (k or s.kinds)] for k in (kind, None, "future")
    )
    return own + general if kind == "future" else own or general or for_futures


class _Composer:
    def __init__(self, draft: Draft, example: TracedExample, may_move: bool) -> None:
        self.draft, self.event, self.flat = draft, draft.event, draft.statements.text.flat
        # A change of name scales nothing, so beside another event it leaves the factors to that one.
        self.scales = not (self.event.type == "name_change" and draft.own_text.topics)
        self.factors = Multipliers(draft, example)
        scalings = self.factors.resolve(self.own(*SCALED) if self.scales else [])
        self.treatment = Treatment(scalings, self.factors.has_results)
        self.values = {id(stated): value for stated, value in scalings}
        self.binding = [stated for stated, value in scalings if self.factors.is_binding(stated, value)]
        self.moves = {s.span: code for s in self.own("moves_positions") if may_move and (code := self._code(s))}
        moves = [stated for stated in self.own("moves_positions") if stated.span in self.moves]
        gains = self._gains()
        if self.event.type != "unbundling":
            # Where the old contracts end, to be given new ones is to move.
            closing = [s for s in draft.statements.sentences if Search("CLOSES_OLD").first(self.flat, s)]
            gains += [s for s in self.own("gains_positions") if s not in gains and any(map(s.span.overlaps, closing))]
            reopened = {s.span: code for s in gains if may_move and (code := self._code(s))}
            reopened = {span: code for span, code in reopened.items() if self._names(span, code)}
            self.moves |= reopened
            moves, gains = moves + [s._replace(does="moves_positions") for s in gains if s.span in reopened], []
        self.places = [*moves, *gains, *filter(self._is_final, self.own("closes_out"))]

    def _names(self, span: Span, code: str) -> bool:
        """Tell whether some words name the share with this code."""
        new, own = self.event.new_underlying, (self.event.underlying.name or "").lower()
        names = (code, *((new and new.name) or "").split()[:1], "unbundled")
        return any(name in self.flat[slice(*span)].lower() and name not in own for name in map(str.lower, names))

    def _is_final(self, closing: StatedRule) -> bool:
        """Where the share goes on, contracts are closed for good only if that is all that is said of their kind."""
        others = (
            s for s in self.draft.statements.rules if s.does not in ("closes_out", *KEEPS) and s.kinds & closing.kinds
        )
        is_alone = bool(closing.kinds) and "future" not in closing.kinds and not any(others)
        return self.event.kind.ends_in_close_out or self.event.type == "other" or is_alone

    def own(self, *does: str) -> list[StatedRule]:
        stated, select = self.draft.statements.rules, self.draft.own_text.select
        found = (rule for one in does for rule in select((s for s in stated if s.does == one), lambda s: s.place))
        return sorted(found, key=lambda rule: rule.span.start)

    def rules_for(self, kind: ContractKind, for_futures: list[Rule] | None) -> list[Rule]:
        """Return the positions that one of this kind becomes."""
        kept = [s for s in self._plain_keeps() if kind in s.named | s.heading and s.does != "strikes_unchanged"]
        if for_futures and kept and not any(kind in stated.kinds for stated in self.places + self.binding):
            return self._follow(kept, Rule())
        if for_futures and self._has_unread_section(kind):
            raise _Doubt
        places = _about(kind, self.places)
        moves, gains = ([s for s in places if s.does == does] for does in ("moves_positions", "gains_positions"))
        codes = {self.moves[stated.span] for stated in moves}
        if places and not (moves or gains):
            return self._follow(places, Rule(quantity="0"))
        if (codes and gains) or len(codes) > 1 or (kind == "option" and not self._covers_options(places)):
            raise _Doubt
        quantity, size = self._scaling(kind, moves, gains)
        scale = combined("*", quantity, size)
        if not places and scale.equals(ONE):
            return self._follow(self._all_kept(is_needed=not for_futures), Rule())
        rule = Rule(quantity=quantity.formula, size=size.formula, strike=self._strike(kind, scale).formula)
        if gains and self.event.new_underlying:
            return self._follow(gains, Rule(), rule.model_copy(update={"code": self.event.new_underlying.code}))
        # A contract gets a new code for its new size, so a kind that keeps its size keeps its code.
        stays = for_futures and for_futures[0].size not in ("1", rule.size) and self.event.type not in NEW_SHARE_EVENTS
        rule.code = None if stays and not any(kind in move.kinds for move in moves) else next(iter(codes), None)
        return self._follow(moves, rule)

    def _has_unread_section(self, kind: ContractKind) -> bool:
        """A kind with a section of its own follows the futures only where that is said, or has been seen to be so."""
        statements = self.draft.statements
        has_section = any(kind in kinds and "future" not in kinds for kinds in statements.sections)
        is_read = any(
            kind in s.kinds and s.does not in (*ROUNDINGS, "opens_at_zero")
            for s in statements.rules
            if s.does != "gains_positions" or s in self.places
        )
        return has_section and not is_read and not (self.factors.main and self.event.type in DIVIDEND_EVENTS)

    def _follow(self, stated: list[StatedRule], *rules: Rule) -> list[Rule]:
        self.treatment.followed += stated
        self.treatment.source = self.treatment.source or next((each.span for each in stated), None)
        return list(rules)

    def _covers_options(self, places: list[StatedRule]) -> bool:
        """An option cannot simply follow a future into a basket, or gain one on another share."""
        if self.event.type != "unbundling" or not places:
            return True
        is_like_futures = any("option" in stated.kinds for stated in self.own("like_futures", "strikes_unchanged"))
        return is_like_futures or any("option" in s.kinds or (not s.kinds and s.span in self.moves) for s in places)

    def _scaling(self, kind: ContractKind, moves: list[StatedRule], gains: list[StatedRule]) -> tuple[Value, Value]:
        """Return the multipliers for a kind's positions and for its contract size. At most one of them is not 1."""
        stated = [each for each in self.binding if each.does != "strike"]
        # That a position moves one for one does not say that its size stays.
        ones = [each for each in stated if (value := self.values[id(each)]) and value.equals(ONE)]
        found = _about(kind, stated if gains else [each for each in stated if each not in ones])
        is_basket = self.event.type == "unbundling" and bool(moves)
        if is_basket:
            found = [each for each in found if kind in each.kinds]
        values = {each.does: value for each in found if (value := self.values[id(each)])}
        values = values or (self._implied(kind) if self.scales and not is_basket else {})
        agreed = [s for s in stated if s.does in values and (v := self.values[id(s)]) and v.equals(values[s.does])]
        scaled = [value for value in values.values() if not value.equals(ONE)]
        # Real notices show how a dividend is treated, so a sentence that says otherwise holds it and no more.
        is_sure = self.event.type in DIVIDEND_EVENTS and any(map(self.factors.is_usual, scaled))
        is_swap = bool(moves) and self.event.type == "takeover"
        goes_nowhere = self.event.type in NEW_SHARE_EVENTS and not (moves or gains) and scaled and scaled[0].is_constant
        is_contradicted = not is_sure and any(each not in agreed for each in found)
        if (
            is_contradicted
            or scaled[1:]
            or goes_nowhere
            or (is_basket and scaled)
            or ((gains or is_swap) and not (values or self.factors.is_usual(ONE)))
        ):
            raise _Doubt
        self._follow([each for each in agreed if each in found or not each.kinds])
        self.treatment.followed += [each for each in ones if each.does not in values]
        return values.get("position", ONE), values.get("contract_size", ONE)

    def _implied(self, kind: ContractKind) -> dict[str, Value]:
        """Return what the example's factor scales, where no sentence applies it in so many words."""
        main, lines = self.factors.main, self.factors.calculated
        hints = [stated for stated, _ in self.treatment.scalings if stated.is_hint]
        if main is None and not (lines or hints):
            return {}
        targets = {hint.does for hint in _about(kind, hints)}
        labels = " ".join(line.step.label or "" for line, _ in lines)
        if not targets and Search("NAMES_SIZE_FACTOR").fits(labels):
            targets = {"contract_size"}
        elif not targets and (self.event.type != "rights_offer" or Search("NAMES_OLD_POSITION").fits(labels)):
            targets = {"position"}
        if main is None or len(targets) != 1 or any(h.verb in ("divide", "decrease") and main.exact > 1 for h in hints):
            raise _Doubt
        self.treatment.source = self.treatment.source or lines[0].span
        self.treatment.followed += [hint for hint in hints if hint.does in targets]
        return dict.fromkeys(targets, main)

    def _strike(self, kind: ContractKind, scale: Value) -> Value:
        """Return the multiplier for strikes, given that for the shares which a position stands for."""
        stated = [(each, self.values[id(each)]) for each in self.binding if each.does == "strike"]
        is_kept = scale.equals(ONE) or any(each.does == "strikes_unchanged" for each in self._plain_keeps())
        if kind != "option" or (is_kept and not stated):
            return ONE
        opposite = self.factors.inverse(scale)
        right = [s for s, value in stated if value or (s.factor and s.factor.figures and scale.is_constant)]
        # A figure that fits no term is a typo, which the checks report. So is one in the example of a usual rule.
        mistyped = (
            s for s, _ in self.treatment.scalings if s.does == "strike" and s.is_example and s not in self.binding
        )
        right += mistyped if self.factors.is_usual(scale) else []
        if not right or not all(value.equals(opposite) for _, value in stated if value):
            raise _Doubt
        self._follow(right)
        return opposite

    def _all_kept(self, is_needed: bool) -> list[StatedRule]:
        """Return the statements that leave all contracts alone, without any reservation."""
        event, reservations = self.event, (Search("HEDGED"), Search("SOME_CONTRACTS"))
        said = self.own("no_adjustment", "positions_unchanged")
        said = [each for each in said if not any(search.first(self.flat, each.span) for search in reservations)]
        # A new code that was not found must not pass for none.
        changes_code = event.type == "name_change" and (
            (event.new_underlying and event.new_underlying.code not in (None, event.underlying.code))
            or not Search("KEEPS_CODE").in_any(self.flat, self.draft.statements.sentences)
        )
        is_adjusted = (
            not event.kind.may_be_left_alone or changes_code or (usual_method(event.type) and event.worked_example)
        )
        if is_needed and (not said or is_adjusted or self.binding):
            raise _Doubt
        return said

    def _plain_keeps(self) -> list[StatedRule]:
        """Return the statements that plainly leave some kind of this share's contracts alone."""
        plain = (stated for stated in self.own(*KEEPS) if Search("LEAVES_KIND_ALONE").first(self.flat, stated.span))
        return [stated for stated in plain if not self._is_beside_the_point(stated)]

    def _is_beside_the_point(self, kept: StatedRule) -> bool:
        """Tell whether something is left alone only for an ordinary dividend, or only if rights are worthless."""
        case = "ABOUT_CASH_DIVIDEND" if self.event.type in DIVIDEND_EVENTS else "NO_VALUE_TO_ADJUST"
        return self.event.type in (*DIVIDEND_EVENTS, "rights_offer") and bool(Search(case).first(self.flat, kept.span))

    def agrees(self, stated: StatedRule, by_kind: dict[ContractKind, list[Rule]]) -> bool:
        """Tell whether the rules bear out a statement that something is closed out or is not adjusted."""
        rules = [rules[0] for kind, rules in by_kind.items() if kind in (stated.kinds or by_kind)]
        if stated.does == "closes_out":
            # To close a position is the first half of moving it.
            return bool(rules) and all(rule.code or rule.quantity == "0" for rule in rules)
        if self._is_beside_the_point(stated):
            return True
        if not rules or Search("HEDGED").first(self.flat, stated.span):
            return False
        if stated.does == "strikes_unchanged":
            return all(rule.strike == "1" for rule in rules)
        return all(r.quantity in ("0", "1") and (r.size == "1" or stated.does == "positions_unchanged") for r in rules)

    def _gains(self) -> list[StatedRule]:
        """Return the statements that give holders contracts on the new share. A record has room for only one."""
        new, codes = (
            self.event.new_underlying,
            {m.value for m in self.event.mentions if m.term == "new_underlying.code"},
        )
        if not (new and new.code) or len(codes) > 1:
            return []
        said = (stated for stated in self.own("gains_positions") if self._names(stated.span, new.code))
        return [stated for stated in said if not Search("NAMES_BASKET").first(self.flat, stated.span)]

    def _code(self, move: StatedRule) -> str | None:
        """Return the code of the share or the basket that positions are said to move to."""
        codes, event = self.draft.statements.codes, self.event
        if Search("NAMES_BASKET").first(self.flat, move.span) or any(s.overlaps(move.span) for _, s in codes.baskets):
            found = {code for code, _ in codes.baskets}
        elif event.type in NEW_SHARE_EVENTS:
            return event.new_underlying.code if event.new_underlying and event.type != "unbundling" else None
        else:
            letters = [s for s in self.draft.statements.sentences if Search("NAMES_LETTERS").first(self.flat, s)]
            found = {code for code, span in codes.new + codes.listed if not any(map(span.overlaps, letters))}
            found = {code[:-1] if event.legacy_codes and code.endswith(LEGACY_ENDINGS) else code for code in found}
        found.discard(event.underlying.code or "")
        return found.pop() if len(found) == 1 else None
