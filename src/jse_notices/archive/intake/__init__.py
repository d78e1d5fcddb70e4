"""Brings notices into the archive, and reads stored ones again."""
