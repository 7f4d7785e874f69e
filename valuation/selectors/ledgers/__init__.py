"""The portfolios' books. NAV is struck from them, and fair value reads their overdue payments."""
