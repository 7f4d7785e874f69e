"""Loading files, directly or through an upload."""
