"""Bank statements: their own arithmetic, and the matching of their payments to the books."""
