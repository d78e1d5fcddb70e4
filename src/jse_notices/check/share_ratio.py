"""Checks a share ratio against its other mentions and the event's kind."""

from jse_notices.check.check_log import CheckLog
from jse_notices.check.mentions import PLACES, later_mentions
from jse_notices.model.arithmetic import evaluate
from jse_notices.model.base import plain
from jse_notices.model.event import Event
from jse_notices.model.methods import share_counts


def check_ratio(event: Event, check_log: CheckLog) -> None:
    """Check that the ratio is above zero, is the same wherever it is stated, and fits the kind of event."""
    ratio = event.ratio
    if ratio is None:
        return
    if ratio.receive <= 0 or ratio.per <= 0:
        check_log.flag("implausible_figure", "ratio", "Both sides of the ratio must be above zero.")
        return
    own = f"{plain(ratio.receive)} / {plain(ratio.per)}"
    mentions = later_mentions(event, "ratio", own)
    for path, mention in mentions:
        check_log.compare(
            "mentions_agree",
            path,
            f"The ratio {PLACES[mention.place]}",
            code="ratio_mismatch",
            stated=mention.value,
            recomputed=own,
            passed=evaluate(mention.value) == evaluate(own),
        )
    if event.type in ("share_split", "share_consolidation"):
        gives = "more" if ratio.receive > ratio.per else "fewer" if ratio.receive < ratio.per else "as many"
        check_log.compare(
            "ratio_fits_type",
            "ratio",
            f"The shares that a {event.kind.name} leaves",
            code="ratio_mismatch",
            stated=gives,
            recomputed="more" if event.type == "share_split" else "fewer",
        )
    stored, counts = (event.adjustment.shares_after, event.adjustment.shares_before), share_counts(event)
    if event.adjustment.method == "share_ratio" and counts and stored != counts:
        stated, recomputed = (f"{after} / {before}" for after, before in (stored, counts))
        check_log.compare(
            "factor_fits_ratio",
            "adjustment",
            "The adjustment's shares_after / shares_before, against the ratio",
            code="ratio_mismatch",
            stated=stated,
            recomputed=recomputed,
            passed=evaluate(stated) == evaluate(recomputed),
        )
    if not (counts or mentions):
        check_log.cannot_check("mentions_agree", "ratio", "The ratio is printed once", own)
