"""Defines the `review serve` command, which opens the desk."""

import os
import signal
import sys
from pathlib import Path

import click

from jse_notices.cli import arguments
from jse_notices.cli.console import say
from jse_notices.model.options import Options


@click.command()
@arguments.database
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="Default: any that is free.")
@click.option("--by", default="", metavar="NAME", help="Your name, which is filled in on each decision.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@arguments.parser_options
def serve(db: Path, port: int, by: str, no_browser: bool, options: Options) -> None:
    """Open the review desk in a browser, on this machine alone."""
    from jse_notices.desk.server import DeskServer  # No other command needs the web framework.

    server = DeskServer(db, options, port, by)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(server.address, flush=True)
    say("The desk is open at that address. Whoever has it can decide, so keep it to yourself. Ctrl-C closes the desk.")
    if sys.stdout.isatty() and not no_browser and "SSH_CONNECTION" not in os.environ:
        click.launch(server.address)
    server.run()
