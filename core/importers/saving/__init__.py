"""The base classes of tables that save their rows to a model."""
