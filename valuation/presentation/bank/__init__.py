"""Bank statements and their matches in words."""
