"""The rules of voting, free of Django."""
