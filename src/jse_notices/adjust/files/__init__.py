"""The files that the adjuster reads: positions, prices, and its own output."""
