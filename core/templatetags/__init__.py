"""The template tags and filters that pages are built from."""
