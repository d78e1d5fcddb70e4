"""The formulas and the worked example."""
