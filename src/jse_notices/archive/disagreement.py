"""Tells whether two records of one notice contradict each other."""

from jse_notices.archive.summary import Summary, Terms

# A copy that broke off may lack any term, or part of its table, without disagreeing.
_OPEN_TO_LOSS = ("id", "date", "contracts")


def disagreement(best: Summary, other: Summary) -> str | None:
    """What differs, in words. `best` is a trusted record."""
    for name, ours, theirs in (
        ("replaces", best.replaces, other.replaces),
        ("withdraws", best.withdraws, other.withdraws),
    ):
        if ours != theirs and (theirs or other.trusted):
            return f"{name} {ours} or {theirs}"
    if other.trusted and len(best.events) != len(other.events):
        return f"{len(best.events)} events or {len(other.events)}"
    for terms in other.events:
        differences = [_differences(own, terms, other.trusted) for own in best.events] or [["no event or one"]]
        if all(differences):
            closest = min(differences, key=len)
            return ", ".join(closest)
    return None


def _differences(ours: Terms, theirs: Terms, whole: bool) -> list[str]:
    names = {*ours, *theirs} - {"id", "date"} if whole else set(theirs) - set(_OPEN_TO_LOSS)
    if not whole and theirs["type"] == "other":
        names.discard("type")
    return [
        f"{name} {ours.get(name)} or {theirs.get(name)}" for name in sorted(names) if ours.get(name) != theirs.get(name)
    ]
