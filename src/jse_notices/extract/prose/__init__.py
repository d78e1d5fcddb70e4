"""What the operative text of an event notice states, each statement with its place."""
