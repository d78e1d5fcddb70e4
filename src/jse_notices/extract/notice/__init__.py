"""What every notice has: its header, its links to others, and whether it treats an event. Never loads spaCy."""
