"""A reconciliation's differences as people read them."""
