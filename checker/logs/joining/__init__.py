"""From the events of single files to one log."""
