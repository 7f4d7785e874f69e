"""The base classes of every app's REST API. An app adds its routes as `core.api.routers` describes."""
