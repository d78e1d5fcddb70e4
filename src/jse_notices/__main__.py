"""Runs the command as `python -m jse_notices`."""

from jse_notices.cli.main import main

main()
