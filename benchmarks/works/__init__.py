"""One module for each benchmark. Its `run` makes seeded data, checks the results and yields `Measurement`s."""
