"""Fills in whether an event is conditional."""

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.found import Found


def fill_condition(draft: Draft) -> None:
    event, flat = draft.event, draft.statements.text.flat
    conditions = [
        c for c in draft.statements.conditions if draft.own_text.owns(c.span) or draft.own_text.is_general(c.span)
    ]
    awaited = [condition.span for condition in conditions if condition.value == "awaited"]
    standings = {condition.value for condition in conditions}
    if awaited:
        event.conditional = True
        event.condition = draft.cite("condition", Found(flat[awaited[0].start : awaited[0].end], awaited[0]))
        for said in draft.own_text.select(draft.statements.instructions, lambda found: found.span):
            if said.value == "no_reversal":
                event.adjusts_regardless = draft.cite("adjusts_regardless", Found(True, said.span))
    if awaited and ("all_settled" in standings or not draft.own_text.owns(awaited[0])):
        doubt = awaited[0]
    elif standings == {"unclear"}:
        doubt = conditions[0].span
    else:
        return
    draft.evidence_log.flag("unclear_condition", "It is unclear whether the event still awaits this: {}.", doubt)
