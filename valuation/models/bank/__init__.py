"""Bank accounts, their statements, and what was posted from them."""
