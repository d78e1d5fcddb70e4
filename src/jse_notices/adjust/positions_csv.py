"""Where the package's exports find `read_positions`."""

from jse_notices.adjust.files.positions_file import read_positions

__all__ = ["read_positions"]
