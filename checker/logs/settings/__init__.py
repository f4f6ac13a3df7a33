"""The options and side files (fleet list, mapping, phrases), checked and ready for use."""
