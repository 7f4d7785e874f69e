"""Every read of the audit."""
