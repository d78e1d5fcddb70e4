"""The `adjust` command."""

import sys
from pathlib import Path

import click

from jse_notices.adjust.adjuster import adjust_event
from jse_notices.adjust.factors import choose_event, is_named
from jse_notices.adjust.holdings import contract_on_underlying
from jse_notices.adjust.models import AdjustedPosition
from jse_notices.adjust.positions_csv import read_checked_positions
from jse_notices.batch.pool import Pool
from jse_notices.cli import arguments
from jse_notices.cli.console import say
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.options import Options
from jse_notices.model.record import Record
from jse_notices.read.inputs import all_documents, list_files
from jse_notices.read.stored_records import stored_records
from jse_notices.write.csv_output import write_rows
from jse_notices.write.json_output import as_json


@click.command()
@click.argument("file")
@click.option("--close", metavar="PRICE", help="The real closing price on the LDT, in rand. Dividends need it.")
@click.option("--fx", metavar="RATE", help="Rand per unit of a foreign dividend's currency.")
@click.option("--positions", type=arguments.FILE, metavar="CSV", help="Columns: account, contract, signed quantity.")
@click.option("--allocate", is_flag=True, help="Round each contract's total. Larger fractions get the extra ones.")
@click.option("--event", metavar="ID", help="Which of several events: its id, underlying or type.")
@click.option("--format", "form", type=click.Choice(["json", "csv"]), default="json", help="csv prints the positions.")
@arguments.parser_options
def adjust(
    file: str,
    close: str | None,
    fx: str | None,
    positions: Path | None,
    allocate: bool,
    event: str | None,
    form: str,
    options: Options,
) -> None:
    """Work out the real factors, and new positions and strikes.

    FILE is a notice, or its record as JSON.
    """
    if positions is None and (allocate or form == "csv"):
        raise click.UsageError("--allocate and --format csv go with --positions.")
    record = _one_record(file, event, options)
    try:
        chosen = choose_event(record, event)
        book = (
            read_checked_positions(positions, lambda p: contract_on_underlying(p.contract, chosen)) if positions else []
        )
        result = adjust_event(record, close=close, fx=fx, positions=book, allocate=allocate, event=event)
    except AdjustmentRefused as refusal:
        raise AdjustmentRefused(f"{file}: {refusal}") from refusal
    if form == "csv":
        write_rows(list(AdjustedPosition.model_fields), (p.model_dump() for p in result.positions), sys.stdout)
    else:
        print(as_json(result, indent=2))
    for warning in result.warnings:
        say(f"Warning: {warning}")
    for tie in result.ties:
        say(f"Tie in {tie.contract} between {', '.join(tie.accounts)}: given to {', '.join(tie.awarded)}.")


def _one_record(file: str, event: str | None, options: Options) -> Record:
    records: list[Record] = []
    with Pool(options, jobs=1) as pool:
        for document in all_documents(list_files(file)):
            stored = stored_records(document.data, document.path) if document.data else None
            records += stored or [record for _, parsed in pool.parse([document]) for record in parsed.records]
    if len(records) > 1 and event:
        records = [record for record in records if any(is_named(e, event) for e in record.events)]
    if len(records) != 1:
        raise InputError(f"{file}: {len(records)} notices fit. Give one notice, or pick its event with --event.")
    return records[0]
