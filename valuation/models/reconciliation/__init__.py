"""Other parties' statements, and how their differences were settled."""
