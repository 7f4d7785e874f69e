"""The auditor's endpoints."""
