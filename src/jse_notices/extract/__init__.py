"""Stage 3: cleaned text to what the notice says. Nothing here repairs a figure."""
