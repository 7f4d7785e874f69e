"""Changes the valuation rules: a draft's rating groups, and adoption."""
