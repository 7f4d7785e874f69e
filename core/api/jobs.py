from django.db.models import QuerySet
from rest_framework import status
from rest_framework.response import Response

from core.api.serializers import ModelSerializer
from core.api.views import ReadOnlyViewSet
from core.jobs.runner import jobs_seen_by
from core.models import Job


class JobSerializer(ModelSerializer):
    class Meta:
        model = Job
        fields = ["id", "name", "status", "actor", "steps_done", "steps", "log", "created_at", "finished_at"]


class JobViewSet(ReadOnlyViewSet):
    """Background work. Ask again until its status is `done` or `failed`."""

    queryset = Job.objects.select_related("actor")
    serializer_class = JobSerializer
    filterset_fields = ["name", "status", "actor"]

    def get_queryset(self) -> QuerySet[Job]:
        return super().get_queryset() & jobs_seen_by(self.actor)


STARTED = {status.HTTP_202_ACCEPTED: JobSerializer}


def job_started_response(job: Job) -> Response:
    job.refresh_from_db()  # with no broker it has run by now
    return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED)
