"""Statements of net assets as files: their layout, upload and download."""
