"""Divides a notice into sections, and checks that its sentences add up to one treatment."""
