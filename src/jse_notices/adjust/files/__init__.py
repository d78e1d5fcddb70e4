"""Reads the files that the adjuster is given: books, price lists and its own earlier output."""
