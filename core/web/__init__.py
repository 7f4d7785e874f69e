"""The admin site, its menu, links and forms, and the health checks."""
