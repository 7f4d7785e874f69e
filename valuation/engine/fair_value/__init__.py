"""The fair value of one security. Its entry point is `ladder.fair_value`."""
