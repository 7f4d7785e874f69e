"""Template tags through which lower apps' pages show fair values."""
