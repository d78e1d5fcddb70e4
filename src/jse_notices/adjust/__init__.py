"""Applies corporate actions to a book of positions, at the real closing prices."""
