"""The base classes of the public API."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import mixins, serializers, viewsets
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.pagination import Pagination
from core.public.businesses import require_kept
from core.public.cache import cache_until_commit
from core.public.queries import page_of

TOO_OFTEN = OpenApiResponse({"type": "object"}, "Too many requests. `Retry-After` gives the seconds to wait.")


class PageQuery(serializers.Serializer[Any]):
    page = serializers.IntegerField(required=False, min_value=1, help_text="Counted from 1.")
    page_size = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=Pagination.max_page_size,
        help_text=f"{Pagination.page_size} unless given.",
    )


class PublicPagination(Pagination):
    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        """Return the page that was asked for. A page past the end is a bad request, as it is on the site."""
        self.request = request
        self.page = page_of(queryset, request.query_params.get("page"), self.get_page_size(request) or self.page_size)
        return list(self.page)


class PublicList(mixins.ListModelMixin, viewsets.GenericViewSet[Any]):
    """A paged list for anyone, from any origin. `query_class` checks the parameters, and `find` gets the filters."""

    authentication_classes = ()
    permission_classes = [AllowAny]
    pagination_class = PublicPagination
    filter_backends = ()

    summary: str
    query_class: type[PageQuery]
    find: Callable[..., Any]

    def __init_subclass__(cls) -> None:
        refusal = OpenApiResponse({"type": "object"}, "What is wrong with each parameter.")
        responses = {200: cls.serializer_class, 400: refusal, 429: TOO_OFTEN}
        schema = extend_schema(summary=cls.summary, parameters=[cls.query_class], responses=responses, tags=["public"])
        extend_schema_view(list=schema)(cls)

    @classmethod
    def as_view(cls, *args: Any, **options: Any) -> Any:
        return cache_until_commit(super().as_view(*args, **options))

    def get_queryset(self) -> Any:
        require_kept(type(self).__module__.partition(".")[0])
        query = self.query_class(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        paging = PageQuery().fields
        return self.find(**{name: value for name, value in query.validated_data.items() if name not in paging})

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        response["Access-Control-Allow-Origin"] = "*"
        return super().finalize_response(request, response, *args, **kwargs)
