"""The trail as a workbook, and the public site as plain tables."""
