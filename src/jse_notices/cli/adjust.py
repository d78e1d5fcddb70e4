"""Defines the `adjust` command."""

import csv
import gc
import sys
from datetime import date
from functools import lru_cache
from pathlib import Path

import click
from click.core import ParameterSource

from jse_notices.adjust.adjuster import adjust_event, starting_book
from jse_notices.adjust.applied_events import EventId
from jse_notices.adjust.day import DayAdjuster
from jse_notices.adjust.event_choice import choose_event, read_notice_input, restore_worked_example
from jse_notices.adjust.files import own_output
from jse_notices.adjust.models import AdjustedBook, AdjustedRows
from jse_notices.adjust.price_checks import positive_figure
from jse_notices.adjust.readiness import require_none_waiting
from jse_notices.archive.archive import Archive
from jse_notices.archive.models import FeedEntry
from jse_notices.cli import arguments
from jse_notices.cli.console import counted, say
from jse_notices.errors import AdjustmentRefused
from jse_notices.model.base import plain
from jse_notices.model.options import Options
from jse_notices.write.csv_output import write_rows
from jse_notices.write.inert import spreadsheet_text
from jse_notices.write.json_output import as_json

_BATCH_ROWS = 1000


@click.command()
@click.argument("file", required=False)
@click.option("--db", type=arguments.FILE, envvar="JSE_NOTICES_DB", help="The archive. Or set JSE_NOTICES_DB.")
@click.option("--date", "day", type=arguments.DAY, help="The ex-date whose events to apply, in place of FILE.")
@click.option("--positions", type=arguments.FILE, help="CSV or Excel. Columns: account, contract, signed quantity.")
@click.option("--prices", type=arguments.FILE, help="With --date. CSV or Excel. Columns: underlying, close, fx.")
@click.option(
    "--confirm-price",
    "confirmed",
    multiple=True,
    metavar="SHARE",
    help="This share's price is right, though far from the notice's example. May be repeated.",
)
@click.option("--close", metavar="PRICE", help="With FILE. The real closing price on the LDT, in rand.")
@click.option("--cents", is_flag=True, help="The closes in --prices or --close are in cents.")
@click.option("--fx", metavar="RATE", help="With FILE. Rand per unit of a foreign amount's currency.")
@click.option("--event", metavar="ID", help="With FILE. Which of several events: its id, underlying or type.")
@click.option("--allocate", is_flag=True, help="Round each contract's total. Larger fractions get the extra ones.")
@click.option("--format", "form", type=click.Choice(["json", "csv"]), help="Default: json. csv prints the positions.")
@arguments.output
@arguments.parser_options
def adjust(
    file: str | None,
    db: Path | None,
    day: date | None,
    positions: Path | None,
    prices: Path | None,
    confirmed: tuple[str, ...],
    close: str | None,
    cents: bool,
    fx: str | None,
    event: str | None,
    allocate: bool,
    form: str | None,
    options: Options,
) -> None:
    """Work out the real factors, and new positions and strikes.

    With --date, apply all of that day's events in the archive to a book. Leave out --prices for a preview of the
    positions that the day touches and the prices that it needs.

    With FILE, apply one event. FILE is a notice, or its record or feed entry as JSON. A brief entry will do.
    """
    context = click.get_current_context()
    if str(context.params["output"]).lower().endswith((".xlsx", ".xls")):
        raise click.UsageError("Workbooks are read, but not written. Give --output a name that ends in .csv.")
    if file is None:
        if not (db and day and positions):
            raise click.UsageError("Give a notice as FILE, or all of --db, --date and --positions.")
        if close or fx or event:
            raise click.UsageError("--close, --fx and --event go with FILE. With --date, give --prices.")
        # The rows all live until they are printed, so the collector would search them again and again for nothing.
        context.call_on_close(gc.enable if gc.isenabled() else gc.disable)
        gc.disable()
        with Archive(db, options=options) as archive:
            adjuster = DayAdjuster(archive, day, starting_book(positions, only_printed=True), options.closures)
            if prices is None and adjuster.prices_needed:
                _preview_day(adjuster, form, context.params["output"])
            else:
                _print_day(
                    adjuster.adjust(prices or (), allocate, confirmed, cents), form, bool(adjuster.prices_needed)
                )
        return
    if day or prices:
        raise click.UsageError("--date and --prices apply a whole day. Leave out FILE, or give it --close.")
    if positions is None and (allocate or form == "csv"):
        raise click.UsageError("--allocate and --format csv go with --positions.")
    price = positive_figure("closing price", close)
    source, warnings = read_notice_input(file, event, options), []
    try:
        if db and not db.exists() and context.get_parameter_source("db") is ParameterSource.ENVIRONMENT:
            warnings.append(f"JSE_NOTICES_DB names {db}, which is not there, so no archive was consulted.")
        elif db:
            with Archive(db, options=options) as archive:
                if isinstance(source, FeedEntry):
                    restore_worked_example(source, archive)
                source = archive.standing(source)
                event_id = EventId.of(choose_event(source, event))
                require_none_waiting(archive, event_id.day, [event_id.share])
        result = adjust_event(
            source,
            close=price.scaleb(-2) if price and cents else price,
            fx=fx,
            positions=positions or (),
            allocate=allocate,
            event=event,
            confirmed_prices=confirmed,
        )
    except AdjustmentRefused as refusal:
        raise AdjustmentRefused(f"{file}: {refusal}") from refusal
    result.warnings[:0] = warnings
    _print_result(result, form)


def _preview_day(adjuster: DayAdjuster, form: str | None, output: Path | None) -> None:
    if output:
        own_output.require_no_book_at(output)
    preview = adjuster.preview()
    if form == "csv":
        rows = (dict(row) | {"events_due": " ".join(row.events_due), "note": preview.note} for row in preview.touched)
        write_rows(list(own_output.PREVIEW_COLUMNS), rows, sys.stdout)
    else:
        print(as_json(preview, indent=2))
    _warn(preview.warnings)
    say(f"{preview.note} {preview.date} touches {counted(len(preview.touched), 'position')}. Give --prices with:")
    for need in preview.prices_needed:
        say(need.describe())


def _print_day(book: AdjustedBook, form: str | None, needed_prices: bool) -> None:
    _print_result(book, form)
    for applied in book.events:
        size = "" if applied.size_factor == 1 else f", contract size × {plain(applied.size_factor)}"
        say(f"{applied.event_id}: positions × {plain(applied.position_factor)}{size}")
    adjusted = sum(position.adjusted for position in book.positions)
    no_prices = "" if needed_prices else " No price was needed."
    say(f"Adjusted {adjusted} of {counted(len(book.positions), 'position')} for {book.date}.{no_prices}")


def _print_result(result: AdjustedRows, form: str | None) -> None:
    if form == "csv":
        _print_csv(result)
    else:
        _print_json(result)
    _warn(result.warnings)
    for tie in result.ties:
        say(f"Tie in {tie.contract} between {', '.join(tie.accounts)}: given to {', '.join(tie.awarded)}.")


def _print_csv(result: AdjustedRows) -> None:
    headings, rows = own_output.as_rows(result.positions)
    write_rows(headings, (), sys.stdout)
    # Most of a book's cells repeat, so each is made safe only once.
    safe = lru_cache(maxsize=16_384)(spreadsheet_text)
    csv.writer(sys.stdout).writerows(map(safe, row) for row in rows)


def _print_json(result: AdjustedRows) -> None:
    """Print the positions in batches, since a large book's text would take more memory than the book."""
    opening, closing = '\n  "positions": [', "\n  ]"
    head, _, tail = as_json(result.model_copy(update={"positions": []}), indent=2).partition(opening + "]")
    print(head + opening, end="")
    for start in range(0, len(result.positions), _BATCH_ROWS):
        batch = as_json(AdjustedRows(positions=result.positions[start : start + _BATCH_ROWS]), indent=2)
        print(("," if start else "") + batch.partition(opening)[2].rpartition(closing)[0], end="")
    print((closing if result.positions else "]") + tail)


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")
