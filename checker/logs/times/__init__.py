"""From the spelling of a time to an instant."""
