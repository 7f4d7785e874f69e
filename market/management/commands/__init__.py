"""The commands `curve`, `fetch` and `health`."""
