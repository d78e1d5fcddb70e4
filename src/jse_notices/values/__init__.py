"""Dates, amounts and codes as people write them, for every stage that meets one."""
