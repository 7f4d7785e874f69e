"""Reading a table in someone else's layout: what its headings and words mean, and what it leaves unsaid."""
