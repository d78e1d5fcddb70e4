"""Keeps sources, records and their resolved state in SQLite."""
