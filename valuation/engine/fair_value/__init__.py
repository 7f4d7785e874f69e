"""The fair value of one security. `ladder.fair_value` is the way in."""
