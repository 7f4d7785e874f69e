"""The commands of free float."""
