"""Writes records as JSON, as CSV, to files and to the terminal."""
