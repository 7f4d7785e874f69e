"""The text of methodologies, and the buttons of the home page."""
