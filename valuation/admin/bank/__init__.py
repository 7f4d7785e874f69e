"""The pages of bank statements, accounts and payment rules."""
