"""Checks fire and ambulance radio logs against the dispatch centre's regulation."""
