"""Runs the pipeline on many documents, in worker processes."""
