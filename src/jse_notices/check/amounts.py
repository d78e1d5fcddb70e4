"""Checks that every mention of a dividend, a price or a ratio agrees, and says what cannot be checked of them."""

from decimal import Decimal

from jse_notices.check.check_log import CheckLog
from jse_notices.check.mentions import PLACES, later_mentions, mentions_of
from jse_notices.model.arithmetic import PRECISION, agrees, decimals, evaluate
from jse_notices.model.base import plain
from jse_notices.model.derived import implied_rate, is_foreign, is_rand_figure, rand_amount, stated_figures
from jse_notices.model.event import DIVIDEND_NAMES, RAND, Dividend, Event, Mention
from jse_notices.model.kinds import DIVIDEND_EVENTS
from jse_notices.model.methods import share_counts
from jse_notices.model.terms import spoken

# These ranges, in rand per unit, allow every rate since 2000 but not a slip between major and minor units.
_MAJOR_CURRENCIES = ("USD", "EUR", "GBP", "CHF", "AUD", "CAD", "SGD", "NZD")
_MAJOR_RATES = (Decimal(2), Decimal(80))
_OTHER_RATES = (Decimal("0.005"), Decimal(10))
_PEGGED_TO_RAND = ("NAD",)


def check_dividends(event: Event, check_log: CheckLog) -> None:
    """Check each dividend against its mentions, its currency and any stated total."""
    for index, dividend in enumerate(event.dividends):
        path = f"dividends[{index}]"
        if dividend.amount <= 0:
            check_log.flag(
                "implausible_figure", path, f"The {spoken(DIVIDEND_NAMES[dividend.type])} is not above zero."
            )
        _check_mentions(event, dividend, check_log)
        if is_foreign(dividend) and not _deducts_net(event):
            _check_conversion(event, dividend, path, check_log)
    _check_tax(event, check_log)
    if event.type in DIVIDEND_EVENTS:
        _check_all_are_declared(event, check_log)
        _check_currencies(event, check_log)
    for path, mention in mentions_of(event, "total"):
        total = sum(dividend.amount for dividend in event.dividends)
        check_log.compare(
            "mentions_agree",
            path,
            "The total paid",
            stated=Decimal(mention.value),
            recomputed=total,
            code="amount_mismatch",
        )


def _deducts_net(event: Event) -> bool:
    """Tell whether the example's figures for a dividend may be net of tax. The rule accounts for them if so."""
    return event.adjustment.method == "formula" and any(mentions_of(event, "tax_rate", "net_dividend"))


def _check_tax(event: Event, check_log: CheckLog) -> None:
    rates = stated_figures(event, "tax_rate")
    for path, mention in mentions_of(event, "net_dividend") if _deducts_net(event) and rates else ():
        nets = [dividend.amount * (1 - rates[0]) for dividend in event.dividends]
        stated = Decimal(mention.value)
        nearest = min(nets, key=lambda net: abs(net - stated))
        compared, passed = "The net dividend, worked from the tax", agrees(stated, nearest)
        check_log.compare(
            "net_amount", path, compared, stated=stated, recomputed=nearest, passed=passed, code="amount_mismatch"
        )


def _check_mentions(event: Event, dividend: Dividend, check_log: CheckLog) -> None:
    name = DIVIDEND_NAMES[dividend.type]
    for path, mention in later_mentions(event, name, plain(dividend.amount)):
        if mention.place == "example" and _deducts_net(event):
            continue
        in_rand = is_rand_figure(mention, dividend)
        amount, currency = (rand_amount(event, dividend), RAND) if in_rand else (dividend.amount, dividend.currency)
        _compare_amount(f"The {spoken(name)}", path, mention, amount, currency, check_log)


def _compare_amount(
    what: str, path: str, mention: Mention, amount: Decimal | None, currency: str | None, check_log: CheckLog
) -> None:
    compared = f"{what} {PLACES[mention.place]}"
    check_log.compare(
        "mentions_agree", path, compared, stated=Decimal(mention.value), recomputed=amount, code="amount_mismatch"
    )
    if mention.currency not in (None, currency):
        check_log.compare(
            "currency_agrees", path, compared, stated=mention.currency, recomputed=currency, code="currency_mismatch"
        )


def _check_all_are_declared(event: Event, check_log: CheckLog) -> None:
    declared = [DIVIDEND_NAMES[dividend.type] for dividend in event.dividends]
    for path, mention in mentions_of(event, "type", *DIVIDEND_NAMES.values()):
        name = mention.value if mention.term == "type" else mention.term
        if name not in declared or mention.term == "type":
            check_log.compare(
                "type_agrees",
                path,
                f"What is paid, {PLACES[mention.place]}",
                code="type_mismatch",
                stated=spoken(name),
                recomputed=" and ".join(map(spoken, declared)) or "none",
                passed=name in declared,
            )


def _check_currencies(event: Event, check_log: CheckLog) -> None:
    currencies = sorted({dividend.currency or "none" for dividend in event.dividends})
    for path, mention in mentions_of(event, "currency"):
        check_log.compare(
            "currency_agrees",
            path,
            "The currency that is converted to rand",
            code="currency_mismatch",
            stated=mention.value,
            recomputed=" or ".join(currencies),
            passed=mention.value in currencies,
        )
    foreign = [dividend for dividend in event.dividends if is_foreign(dividend)]
    if event.adjustment.exchange_rate_basis and event.dividends and not foreign:
        message = "The notice converts the dividend to rand, but the declaration names no foreign currency."
        check_log.flag("currency_mismatch", "adjustment.exchange_rate_basis", message)
    if len({dividend.currency for dividend in foreign}) > 1:
        check_log.flag("currency_mismatch", "dividends", "The dividends are in different foreign currencies.")
    elif len(foreign) > 1:
        _check_one_rate(event, foreign, check_log)


def _check_one_rate(event: Event, foreign: list[Dividend], check_log: CheckLog) -> None:
    """Check that two dividends in one foreign currency were converted at the same rate."""
    largest, *others = sorted(foreign, key=lambda dividend: -dividend.amount)
    anchor = rand_amount(event, largest)
    for dividend in others:
        rand = rand_amount(event, dividend)
        if anchor and rand and largest.amount:
            expected = PRECISION.divide(anchor * dividend.amount, largest.amount)
            # Both rand figures are rounded or cut, so each may be off by its last digit.
            slack = Decimal(1).scaleb(-decimals(rand)) + Decimal(1).scaleb(-decimals(anchor))
            check_log.compare(
                "exchange_rate",
                f"dividends[{event.dividends.index(dividend)}]",
                "Both dividends at one exchange rate",
                stated=rand,
                recomputed=expected,
                passed=abs(rand - expected) <= slack,
                code="amount_mismatch",
            )


def _check_conversion(event: Event, dividend: Dividend, path: str, check_log: CheckLog) -> None:
    rand, implied = rand_amount(event, dividend), implied_rate(event, dividend)
    if rand is None or implied is None:
        return
    declared = f"{dividend.currency} {plain(dividend.amount)}"
    rate = event.worked_example.exchange_rate if event.worked_example else None
    if rate is None:
        check_log.cannot_check(
            "exchange_rate", path, f"No rate is printed for {declared}. Recomputed is the implied rate", rand, implied
        )
    else:
        expected = dividend.amount * rate
        check_log.compare(
            "exchange_rate",
            path,
            f"{declared} at {plain(rate)}",
            code="amount_mismatch",
            stated=rand,
            recomputed=expected,
            passed=agrees(rand, expected),
        )
    low, high = _MAJOR_RATES if dividend.currency in _MAJOR_CURRENCIES else _OTHER_RATES
    check_log.compare(
        "plausible_rate",
        path,
        f"The implied {dividend.currency}/ZAR rate",
        code="implausible_figure",
        stated=implied,
        recomputed=f"{low} to {high}",
        passed=low <= implied <= high and (implied != 1 or dividend.currency in _PEGGED_TO_RAND),
    )
    if any(mentions_of(event, "fixed_rate", "fixed_amount")):
        return
    message = f"R{plain(rand)} for {declared} is indicative, at an implied rate of {plain(implied)}. Use the real rate."
    check_log.flag("indicative_amount", path, message, "warning")


def check_price(event: Event, check_log: CheckLog) -> None:
    """Check that a subscription or offer price is the same wherever it is stated."""
    if event.price is None:
        return
    mentions = later_mentions(event, "price", plain(event.price.amount))
    for path, mention in mentions:
        _compare_amount("The price", path, mention, event.price.amount, event.price.currency, check_log)
    if not mentions:
        check_log.cannot_check("mentions_agree", "price", "The price is printed once", event.price.amount)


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
