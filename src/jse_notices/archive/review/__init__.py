"""Lists what waits for a person, and records what people decide."""
