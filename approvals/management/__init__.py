"""The commands that set up an installation, unlock an account and verify the records."""
