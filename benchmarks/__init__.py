"""`make bench`: Fairfloat beside the tools that users would otherwise script.

docs/operations/performance.md has the figures.
"""
