"""The routes of portfolios, operations and net asset values."""
