"""The pages of portfolios, operations and net asset values."""
