"""One trail over all apps, read from the tables in which each keeps its own record."""
