"""The command line of indices."""
