"""The rules of the indices, as pure functions. `market` is what they read, and `formulas` gives the values."""
