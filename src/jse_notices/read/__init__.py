"""Stage 1: paths to documents, and a document's bytes to its source text."""
