"""The REST API of fair values, net asset values and reconciliations."""
