"""The pages of reconciliations."""
