"""Accounts for every word of a notice by a known form, and reports the rest."""
