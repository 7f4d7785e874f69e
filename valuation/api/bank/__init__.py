"""The routes of bank statements, accounts and payment rules."""
