"""Sorts the statements into events."""
