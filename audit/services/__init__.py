"""The audit's one write: recording sign-ins."""
