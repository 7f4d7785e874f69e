"""The template filters of free float."""
