"""The page on which a person says how a file is to be read. Every kind of upload has one."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from pathlib import PurePath
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from core.admin.layout_form import LayoutForm, Subject
from core.admin.pages import FormPage
from core.importers import Source, Table
from core.importers.layouts import saved
from core.importers.layouts.descriptions import summary_of
from core.importers.layouts.headings import MAX_HEADINGS, possible_headers
from core.importers.layouts.layout import Layout
from core.importers.layouts.plan import LayoutPlan, sheet_key
from core.importers.layouts.preview import Preview, preview_of
from core.importers.loading.loader import sheets_of
from core.importers.values.cells import Cell, text_of
from core.models import SavedLayout
from core.presentation import change_reasons
from core.validation.errors import NotAllowed, Refused

ROWS_ABOVE, ROWS_BELOW = 3, 4


def sheet_links(sheets: Iterable[Mapping[str, Any]], url: str, *, has_remarks: bool) -> list[dict[str, Any]]:
    """Return the `sheets` of "core/layouts/sheets.html": a report's, each with its layout and its link to `url`."""
    links = []
    for sheet in sheets:
        layout = Layout(**sheet["layout"]) if sheet["layout"] else None
        file, _slash, name = sheet["key"].partition("/")
        query = urlencode({"file": file, "sheet": name})
        summary = layout and summary_of(layout, saved.table_of(layout.table))
        link = url and f"{url}{'&' if '?' in url else '?'}{query}"
        links.append({**sheet, "summary": summary, "url": link, "is_offered": has_remarks})
    return links


class LayoutPage(FormPage):
    """A subclass says which file waits and what it may hold, and in `proceed` takes it further."""

    template_name = "core/layouts/choose.html"
    submit_label = _("Continue")

    def get_source(self) -> Source:
        """Return the waiting file, or raise `Refused` if it is gone."""
        raise NotImplementedError

    def get_tables(self) -> Sequence[Table]:
        raise NotImplementedError

    def get_given(self) -> Mapping[str, Cell]:
        return {}

    def get_plan(self) -> LayoutPlan:
        return LayoutPlan()

    def proceed(self, plan: LayoutPlan) -> str:
        """Check or load the file by this plan, and return where to go."""
        raise NotImplementedError

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.check_permission()
        try:
            self.source = self.get_source()
            self.subject = self._subject()
        except NotAllowed:
            raise
        except Refused as refusal:
            messages.warning(request, str(refusal))
            return redirect(self.get_back_url())
        return super().dispatch(request, *args, **kwargs)

    def _subject(self) -> Subject:
        tables = self.get_tables()
        sheets = [sheet for sheet in sheets_of(self.source, _may_be_heading) if not sheet.hidden]
        if not (sheets := [sheet for sheet in sheets if next(possible_headers(sheet, tables[0]), None)]):
            raise Refused(_("The file is empty."))
        layouts = [saved.layout_of(record) for record in saved.used_by(self.actor)]
        # Next month's file has another date in its name.
        name = " ".join(re.findall(r"[^\W\d_]+", PurePath(self.source.name).stem))[: SavedLayout.MAX_NAME]
        asked = self.request.GET.get("sheet", "")
        return Subject(sheets, tables, self.get_plan(), layouts, self.get_given(), asked, name)

    def get_title(self) -> Any:
        return _("How to read %(file)s") % {"file": self.source.name}

    @cached_property
    def form(self) -> LayoutForm:
        return LayoutForm(self.subject, self.request.POST)

    def get_form(self, form_class: Any = None) -> LayoutForm:
        return self.form

    @cached_property
    def preview(self) -> Preview:
        return preview_of(self.form.sheet, self.form.table, self.form.layout, self.actor, self.subject.given)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        top = self.form.header.number
        filled = ((number, cells) for number, cells in self.form.sheet.lines() if any(each != "" for each in cells))
        near = islice(
            ((number, cells) for number, cells in filled if number >= top - ROWS_ABOVE), ROWS_ABOVE + 1 + ROWS_BELOW
        )
        lines = [(number, [text_of(cell) for cell in cells[:MAX_HEADINGS]]) for number, cells in near]
        width = max(len(cells) for _number, cells in lines)
        lines = [(number, cells + [""] * (width - len(cells))) for number, cells in lines]
        return super().get_context_data(lines=lines, preview=self.preview, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "preview" in request.POST:
            return self.render_to_response(self.get_context_data())
        return super().post(request, *args, **kwargs)

    def perform(self, form: LayoutForm) -> str:
        if form.has_unseen or form.is_stale:
            raise Refused(_("Your changes have brought new questions. Check their answers, then continue."))
        if unanswered := form.open_questions:
            names = "; ".join(str(question.field.label) for question in unanswered)
            raise Refused(_("These have no answer yet: %(names)s.") % {"names": names})
        if self.preview.is_faulty:
            raise Refused(str(self.preview.faults[0]))
        layout = form.layout.checked(form.table)
        if name := form.cleaned_data["name"]:
            reason = change_reasons.LAYOUT_CHOSEN % {"file": self.source.name}
            layout = saved.save_layout(layout, name, self.actor, str(reason))
        else:
            layout = layout.unnamed()
        return self.proceed(self.subject.plan.choosing(sheet_key(form.sheet), layout))


def _may_be_heading(cell: Cell) -> bool:
    """Say whether a cell is a word, and not a whole line that was split at the wrong separator."""
    text = text_of(cell)
    return text[:1].isalpha() and not {";", "|"} & set(text)
