"""The review desk: the review page with its actions, served on this machine alone."""
