"""Fetches the exchange's and the bank's feeds over HTTP. What arrives goes to the loader as it is."""
