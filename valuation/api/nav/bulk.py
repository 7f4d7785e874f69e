"""The routes of `navs` that concern a whole day, or many NAVs."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from approvals.models.enums import Status
from core.api.fields import CodeField, DateField, ExactDecimalField
from core.api.jobs import STARTED, job_started_response
from core.api.serializers import ChangeSerializer, Serializer
from core.api.views import StaffViewSet, command
from valuation.models import Nav, NavDiscrepancy, Pool, Portfolio
from valuation.presentation.nav.headings import changes_by_nav
from valuation.presentation.nav.overview import overview
from valuation.selectors.access import seen
from valuation.selectors.freshness import discrepancies_with_staleness, first_unchecked
from valuation.selectors.nav.schedule import last_struck
from valuation.services.nav import corrections, schedule


class NavDaySerializer(Serializer):
    date = DateField()


class NavPeriodSerializer(Serializer):
    first = DateField()
    last = DateField(help_text="The period is of 92 days at most.")
    portfolios = serializers.ListField(
        child=CodeField(queryset=Portfolio.objects.none()),
        required=False,
        allow_empty=False,
        help_text="Their codes. By default, all.",
    )

    def get_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = super().get_fields()
        if actor := self.context.get("actor"):
            fields["portfolios"].child.queryset = Portfolio.objects.seen_by(actor)
        return fields


class OverviewQuerySerializer(Serializer):
    date = DateField(required=False, help_text="By default, the last that was struck.")


class FiguresSerializer(Serializer):
    assets = ExactDecimalField(allow_null=True)
    liabilities = ExactDecimalField(allow_null=True)
    value = ExactDecimalField(allow_null=True, help_text="Null while it is incomplete.")


class OverviewNavSerializer(FiguresSerializer):
    id = serializers.IntegerField()
    proposal = serializers.IntegerField(source="proposal_id")
    submission = serializers.IntegerField(source="proposal.submission_id", allow_null=True)
    status = serializers.ChoiceField(Status.choices, source="proposal.status")
    problems = serializers.IntegerField()
    is_stale = serializers.BooleanField(help_text="Data have changed since it was struck or last checked.")


class OverviewPartSerializer(Serializer):
    portfolio = serializers.CharField(source="portfolio.code")
    manager = serializers.CharField(allow_null=True)
    nav = OverviewNavSerializer(allow_null=True)
    restatement = OverviewNavSerializer(allow_null=True, help_text="One that is under way.")
    missing = serializers.ListField(child=serializers.CharField())
    differs = serializers.BooleanField(help_text="Today's data give the approved NAV otherwise.")
    failure = serializers.CharField(help_text="Why it could not be struck.")


class OverviewTotalSerializer(FiguresSerializer):
    pool = serializers.ChoiceField(Pool.choices)
    is_approved = serializers.BooleanField()
    is_stale = serializers.BooleanField()
    parts = OverviewPartSerializer(many=True)


class FundOverviewSerializer(Serializer):
    date = DateField()
    is_whole_fund = serializers.BooleanField(help_text="If not, the totals are of your own portfolios.")
    totals = OverviewTotalSerializer(many=True)


class RevisedLineSerializer(Serializer):
    key = serializers.CharField(source="line.key")
    old = ExactDecimalField(allow_null=True)
    new = ExactDecimalField(allow_null=True)
    particulars = serializers.ListField(child=serializers.CharField(), help_text="What else differs, such as `party`.")


class NavDiscrepancySerializer(FiguresSerializer):
    nav = serializers.IntegerField(source="nav_id")
    portfolio = serializers.CharField(source="nav.portfolio.code")
    date = DateField(source="nav.date")
    approved_value = ExactDecimalField(source="nav.value")
    difference = ExactDecimalField(allow_null=True)
    lines = RevisedLineSerializer(many=True)
    terms = serializers.SerializerMethodField(help_text="The kind, manager or bank that is on record otherwise.")
    checked_at = serializers.DateTimeField()
    is_stale = serializers.BooleanField(help_text="Data have changed since then.")

    @extend_schema_field(ChangeSerializer(many=True))
    def get_terms(self, discrepancy: NavDiscrepancy) -> Any:
        return ChangeSerializer(self.context["terms"][discrepancy.nav_id], many=True).data


class NavUncheckedSerializer(Serializer):
    is_stale = serializers.BooleanField()
    since = DateField(allow_null=True, help_text="The first approved NAV whose data have changed since its last check.")


class NavCheckSerializer(Serializer):
    since = DateField(required=False, help_text="By default, the whole history.")


class NavRestatingSerializer(Serializer):
    reason = serializers.CharField()
    navs = serializers.ListField(
        child=serializers.IntegerField(), required=False, help_text="By default, all that the last check found."
    )


class NavBulkRoutes(StaffViewSet):
    @extend_schema(parameters=[OverviewQuerySerializer], responses=FundOverviewSerializer)
    @action(detail=False, filter_backends=[], pagination_class=None)
    def overview(self, request: Request) -> Response:
        """Savings and reserves on a date. Submit or approve its NAVs together with the proposals' batch routes."""
        asked = OverviewQuerySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        day = asked.validated_data.get("date") or last_struck(self.actor) or timezone.localdate()
        return Response(FundOverviewSerializer(overview(day, self.actor)).data)

    @command(NavDaySerializer, STARTED, detail=False)
    def strike(self, request: Request) -> Response:
        """Start the job that stores a date's fair values and strikes its portfolios."""
        return job_started_response(schedule.start_day(self.given(NavDaySerializer)["date"], self.actor))

    @command(NavPeriodSerializer, STARTED, detail=False)
    def strike_period(self, request: Request) -> Response:
        """Start one job that strikes every NAV date of a period, oldest first. Its steps are the dates."""
        asked = self.given(NavPeriodSerializer, context={"actor": self.actor})
        return job_started_response(schedule.start_period(actor=self.actor, **asked))

    @extend_schema(responses=NavDiscrepancySerializer(many=True))
    @action(detail=False, filter_backends=[])
    def corrections(self, request: Request) -> Response:
        """The approved NAVs that today's data give otherwise, with the new figures, as of the last check."""
        page = self.paginate_queryset(
            discrepancies_with_staleness(NavDiscrepancy.objects.seen_by(self.actor).for_lists())
        )
        context = {"terms": changes_by_nav([each.nav_id for each in page or ()])}
        return self.get_paginated_response(NavDiscrepancySerializer(page, many=True, context=context).data)

    @extend_schema(responses=NavUncheckedSerializer)
    @action(detail=False, filter_backends=[], pagination_class=None)
    def unchecked(self, request: Request) -> Response:
        """Whether the list of corrections is stale, and from which date to check again."""
        since = first_unchecked(seen(Nav.objects.standing(), self.actor))
        return Response(NavUncheckedSerializer({"is_stale": since is not None, "since": since}).data)

    @command(NavCheckSerializer, STARTED, detail=False)
    def check(self, request: Request) -> Response:
        """Work the approved NAVs out again. It changes none of them."""
        return job_started_response(corrections.start_check(self.actor, self.given(NavCheckSerializer).get("since")))

    @command(NavRestatingSerializer, STARTED, detail=False)
    def restate(self, request: Request) -> Response:
        """Open a draft restatement of each, or of none."""
        given = self.given(NavRestatingSerializer)
        return job_started_response(corrections.start_restating(self.actor, given["reason"], given.get("navs")))
