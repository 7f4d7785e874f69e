"""The base of all commands, and those for loading, backup and the schedule."""
