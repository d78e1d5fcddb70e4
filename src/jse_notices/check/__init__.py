"""Stage 4: a record to its checks, findings and status. Nothing here reads text."""
