from core.api.jobs import JobViewSet
from core.api.layouts import SavedLayoutViewSet
from core.api.loads import LoadViewSet, UploadViewSet
from core.api.routers import staff


def register() -> None:
    """Add the endpoints of the staff API."""
    staff.register("jobs", JobViewSet)
    staff.register("layouts", SavedLayoutViewSet)
    staff.register("loads", LoadViewSet)
    staff.register("uploads", UploadViewSet)
