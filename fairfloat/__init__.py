"""The supported Python interface, which needs no database and no Django settings. See docs/development/python.md.

Every app imports this package to keep its released names, so it imports nothing itself.
"""
