"""The template tags that show the workflow on a subject's page."""
