"""Writes the review page, and holds the templates and plain labels that the desk shares with it."""
