"""The reference adjuster: a record and a real closing price to factors and positions."""
