"""The pages of the valuation rules and their rating groups."""
