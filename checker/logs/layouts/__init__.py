"""Finds out how a table is laid out, and reads its rows as events."""
