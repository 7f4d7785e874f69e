"""The commands of fair value, the valuation rules and net asset value."""
