"""Weighs what a carrier says in its own words against the notices that it carries."""
