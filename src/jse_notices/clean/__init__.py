"""Stage 2: source text to the text that the rules see, with a map back to the source."""
