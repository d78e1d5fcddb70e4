"""Turns source text into the text that the rules read, and keeps a map back to the source."""
