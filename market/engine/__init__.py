"""The market's arithmetic and vocabulary. It is free of Django, so that every engine can use it."""
