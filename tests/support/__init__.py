"""Builders of sample notices, files and records that tests in several folders share."""
