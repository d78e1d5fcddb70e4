"""Serves the desk: the pages in a browser on which a person finds events and decides about held records."""
