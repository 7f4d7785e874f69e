"""Every read of free float."""
