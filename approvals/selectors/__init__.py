"""Every read of the workflow, with the registries of proposal types and chained tables."""
