"""Getting the exchange's and the bank's files over HTTP. What arrives goes to the loader as it is."""
