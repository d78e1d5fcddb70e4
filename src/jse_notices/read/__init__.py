"""Turns paths into documents, and a document's bytes into its source text. This is the first stage."""
