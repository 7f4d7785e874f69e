"""Indices in words: methodologies, treatments, and the explanations of bases and values."""
