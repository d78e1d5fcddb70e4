"""Appends to the feed, reads it back, and sends alerts."""
