"""Fields, constraints, locks, the schema and the installation of defaults."""
