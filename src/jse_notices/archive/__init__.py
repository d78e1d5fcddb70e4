"""The SQLite archive, its feed and its review queue."""
