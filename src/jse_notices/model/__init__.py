"""The data that every stage shares. Imports no stage."""
