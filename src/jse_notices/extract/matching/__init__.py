"""Reads the rules in `forms/`, and matches them against text."""
