"""Works out which names in a rights offer's worked example stand for the same quantity."""

from collections.abc import Iterable

import regex

from jse_notices.model.worked_example import Step

# A factor gets its quantity from its arithmetic, afterwards, so that quantity says nothing about its name.
FACTORS = ("position_factor", "options_factor")


def as_name(words: str) -> str:
    """Spell printed words as one name of an expression: "the Rights Value" becomes rights_value."""
    parts = regex.findall(r"\p{L}+", words.lower())
    return "_".join([part for part in parts if part not in ("the", "a", "an")] or parts)


class StepNames:
    """The names that an example's labels define. "Implied Rights Value (IRV)" defines two for one quantity."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self._keys: dict[str, str] = {}
        for step in sorted(steps, key=lambda step: "(" not in (step.label or "")):
            names = [name for part in (step.label or "").split("(") if (name := as_name(part))]
            for name in names:
                self._keys.setdefault(name, _fixed_key(step) or self.key(names[0]))

    def __contains__(self, name: str) -> bool:
        return name in self._keys

    def key(self, name: str) -> str:
        """Return the one name under which this quantity is kept."""
        return self._keys.get(name, name)

    def key_of(self, step: Step) -> str:
        """Return the key of what a line works out. It is empty for a line with no label."""
        return _fixed_key(step) or self.key(as_name((step.label or "").partition("(")[0]))


def _fixed_key(step: Step) -> str | None:
    return None if step.quantity in FACTORS else step.quantity
