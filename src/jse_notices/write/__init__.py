"""Records to JSON, CSV, files and the terminal."""
