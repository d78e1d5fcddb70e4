"""Judges a cover note: the words that come with a notice and are no part of it."""
