from collections.abc import Mapping, Sequence
from datetime import date
from itertools import combinations
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from approvals import services as workflow
from approvals.registry import Dossier, register
from approvals.versions import VersionKind
from core import reasons
from core.errors import Refused, validate
from core.models import User
from market.inputs import load_calendar
from market.labels import AGENCIES
from market.ratings import reaches
from market.terms import Agency
from valuation.models import PolicyVersion, RatingGroup

GROUP_FIELDS = ("name", *(agency.value for agency in Agency), "indices", "multiplier")


@register
class PolicyVersionKind(VersionKind[PolicyVersion]):
    name = "policy_version"
    label = _("Valuation rules")
    prepare_permission = "valuation.prepare_policyversion"
    titled_by = ("policy",)
    model = PolicyVersion

    @transaction.atomic
    def draft(self, source: PolicyVersion, actor: User, methodology: Model | None = None) -> PolicyVersion:
        version = super().draft(source, actor, methodology)
        set_groups(version, actor, groups_of(source), reasons.COPIED % {"source": source})
        return version

    def disclosure_days(self, versions: Sequence[PolicyVersion]) -> dict[int, date]:
        """A version cannot shorten its own notice: that of the one that it was copied from holds too."""
        calendar = load_calendar()
        notices = dict(PolicyVersion.objects.values_list("pk", "notice_working_days"))
        return {
            each.proposal_id: calendar.add_working_days(
                each.effective_from, -max(each.notice_working_days, notices.get(each.based_on_id or 0, 0))
            )
            for each in versions
            if each.effective_from
        }

    def dossier(self, subject: PolicyVersion) -> Dossier:
        dossier = super().dossier(subject)
        edits = RatingGroup.history.filter(version=subject).exclude(history_user=None)
        editors = dossier.contributors.union(edits.values_list("history_user", flat=True))
        return Dossier(dossier.document, dossier.route, dossier.body, editors)

    def options(self, version: PolicyVersion) -> dict[str, Any]:
        # The agencies added later are named only where they have a floor, so an older version keeps its digest.
        groups = [
            {name: value for name, value in group.items() if value or name not in (Agency.NKR, Agency.NRA)}
            for group in groups_of(version)
        ]
        return super().options(version) | {"groups": groups}


versions = PolicyVersionKind()


def groups_of(version: PolicyVersion) -> list[dict[str, Any]]:
    return [{name: getattr(group, name) for name in GROUP_FIELDS} for group in version.groups.all()]


@transaction.atomic
def set_groups(version: PolicyVersion, actor: User, groups: Sequence[Mapping[str, Any]], reason: str = "") -> None:
    """Give a draft these groups, from the best to the worst."""
    workflow.lock_for_editing(version.proposal, actor)
    if not groups:
        raise Refused(_("There must be at least one rating group."))
    stored = {group.position: group for group in version.groups.all()}
    wanted = dict(enumerate(groups, 1))
    for position, group in list(stored.items()):
        if position not in wanted or wanted[position]["name"] != group.name:
            stored.pop(position).delete_by(actor, reason)
    for position, details in wanted.items():
        group = stored.get(position) or RatingGroup(version=version, position=position)
        if any(getattr(group, name) != value for name, value in details.items()):
            for name, value in details.items():
                setattr(group, name, value)
            validate(group)
            group.save_by(actor, reason)
    _check_floors(list(RatingGroup.objects.filter(version=version)))


def _check_floors(groups: Sequence[RatingGroup]) -> None:
    """A floor that no rating could stop at is a slip of the pen."""
    if groups[-1].floors():
        raise Refused(_("The last group takes all other bonds, so leave its lowest ratings blank."))
    for better, worse in combinations(groups, 2):
        for agency, floor in worse.floors().items():
            if (above := better.floors().get(agency)) and reaches(agency, floor, above):
                raise Refused(
                    _("%(agency)s: the lowest rating of group %(worse)s must be below that of group %(better)s.")
                    % {"agency": AGENCIES[agency], "worse": worse, "better": better}
                )
