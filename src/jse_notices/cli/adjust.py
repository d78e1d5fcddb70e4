"""The `adjust` command."""

import sys
from datetime import date
from pathlib import Path

import click
from click.core import ParameterSource

from jse_notices.adjust.adjuster import adjust_event
from jse_notices.adjust.day import Day
from jse_notices.adjust.files import own_output
from jse_notices.adjust.files.positions_file import Book, read_book
from jse_notices.adjust.history import Occasion
from jse_notices.adjust.models import Outcome, Preview
from jse_notices.adjust.readiness import require_none_waiting
from jse_notices.adjust.sources import one_source
from jse_notices.adjust.trust import choose_event
from jse_notices.archive.archive import Archive
from jse_notices.cli import arguments
from jse_notices.cli.console import counted, say
from jse_notices.errors import AdjustmentRefused
from jse_notices.model.base import plain
from jse_notices.model.options import Options
from jse_notices.write.csv_output import write_rows
from jse_notices.write.json_output import as_json


@click.command()
@click.argument("file", required=False)
@click.option("--db", type=arguments.FILE, envvar="JSE_NOTICES_DB", help="The archive. Or set JSE_NOTICES_DB.")
@click.option("--date", "day", type=arguments.DAY, help="The ex-date whose events to apply, in place of FILE.")
@click.option("--positions", type=arguments.FILE, help="CSV or .xlsx. Columns: account, contract, signed quantity.")
@click.option("--prices", type=arguments.FILE, help="With --date. CSV or .xlsx. Columns: underlying, close, fx.")
@click.option("--close", metavar="PRICE", help="With FILE. The real closing price on the LDT, in rand.")
@click.option("--fx", metavar="RATE", help="With FILE. Rand per unit of a foreign dividend's currency.")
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
    close: str | None,
    fx: str | None,
    event: str | None,
    allocate: bool,
    form: str | None,
    options: Options,
) -> None:
    """Work out the real factors, and new positions and strikes.

    With --date, apply all of that day's events in the archive to a book. Leave out --prices to see which positions
    the day touches and which prices it needs.

    With FILE, apply one event. FILE is a notice, or its record or feed entry as JSON.
    """
    context = click.get_current_context()
    if str(context.params["output"]).lower().endswith((".xlsx", ".xls")):
        raise click.UsageError("Workbooks are read, but not written. Give --output a name that ends in .csv.")
    if file is None:
        if not (db and day and positions):
            raise click.UsageError("Give a notice as FILE, or all of --db, --date and --positions.")
        if close or fx or event:
            raise click.UsageError("--close, --fx and --event go with FILE. With --date, give --prices.")
        with Archive(db, options=options) as archive:
            _adjust_day(Day(archive, day, positions, options.closures), prices, allocate, form)
        return
    if day or prices:
        raise click.UsageError("--date and --prices apply a whole day. Leave out FILE, or give it --close.")
    if positions is None and (allocate or form == "csv"):
        raise click.UsageError("--allocate and --format csv go with --positions.")
    source, warnings = one_source(file, event, options), []
    try:
        if db and not db.exists() and context.get_parameter_source("db") is ParameterSource.ENVIRONMENT:
            warnings.append(f"JSE_NOTICES_DB names {db}, which is not there, so no archive was consulted.")
        elif db:
            with Archive(db, options=options) as archive:
                source = archive.standing(source)
                occasion = Occasion.of(choose_event(source, event))
                require_none_waiting(archive, occasion.day, [occasion.share])
        choose_event(source, event)
        book = read_book(positions) if positions else Book()
        result = adjust_event(source, close=close, fx=fx, positions=book.holdings, allocate=allocate, event=event)
    except AdjustmentRefused as refusal:
        raise AdjustmentRefused(f"{file}: {refusal}") from refusal
    result.warnings[:0] = [*warnings, *book.warnings]
    _print_outcome(result, form)


def _adjust_day(day: Day, prices: Path | None, allocate: bool, form: str | None) -> None:
    if prices is None and day.prices_needed:
        _print_preview(day.preview(), form)
        return
    book = day.adjust(prices or (), allocate)
    _print_outcome(book, form)
    for applied in book.events:
        say(f"{applied.event_id}: positions × {plain(applied.position_factor)}")
    adjusted = sum(position.adjusted for position in book.positions)
    no_prices = "" if day.prices_needed else " No price was needed."
    say(f"Adjusted {adjusted} of {counted(len(book.positions), 'position')} for {book.date}.{no_prices}")


def _print_preview(preview: Preview, form: str | None) -> None:
    if form == "csv":
        rows = (dict(touched) | {"events_due": " ".join(touched.events_due)} for touched in preview.touched)
        write_rows(list(own_output.PREVIEW_COLUMNS), rows, sys.stdout)
    else:
        print(as_json(preview, indent=2))
    _warn(preview.warnings)
    say(
        f"Nothing was adjusted. {preview.date} touches {counted(len(preview.touched), 'position')}. Give --prices with:"
    )
    for need in preview.prices_needed:
        say(need.describe())


def _print_outcome(outcome: Outcome, form: str | None) -> None:
    if form == "csv":
        rows = [own_output.as_row(position) for position in outcome.positions]
        write_rows(own_output.headings_of(rows), rows, sys.stdout)
    else:
        print(as_json(outcome, indent=2))
    _warn(outcome.warnings)
    for tie in outcome.ties:
        say(f"Tie in {tie.contract} between {', '.join(tie.accounts)}: given to {', '.join(tie.awarded)}.")


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")
