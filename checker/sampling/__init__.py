"""Spot checks: what to listen for in one incident, and the verdicts on what was heard."""
