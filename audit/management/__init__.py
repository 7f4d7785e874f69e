"""The commands that replace django-simple-history's, so that no history is deleted."""
