"""Evaluates rules on one region's events. Each pattern has its own file."""
