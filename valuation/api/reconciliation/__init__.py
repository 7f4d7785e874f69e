"""The routes of reconciliations."""
