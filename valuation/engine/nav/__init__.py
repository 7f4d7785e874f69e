"""The net asset value of one portfolio, which `strike.strike` calculates."""
