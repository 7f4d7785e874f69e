"""The form on which a layout is chosen."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django import forms
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile
from core.importers.layouts import suggestions
from core.importers.layouts.descriptions import LEAVE_OUT, NOT_READ, SCALE_LABELS, options_of
from core.importers.layouts.headings import is_placeholder, labels_of, mapped_header, places_of, possible_headers
from core.importers.layouts.layout import SKIP, UNREAD, Layout, is_about_one_file, takes_scale, text_key
from core.importers.layouts.plan import LayoutPlan, Layouts
from core.importers.layouts.preview import unfamiliar_words
from core.importers.layouts.unread_money import money_columns
from core.importers.reading.headers import Header
from core.importers.schema.columns import Choice, Column, word_key
from core.importers.schema.tables import Table
from core.importers.values.cells import BadCell, Cell, text_of
from core.models import SavedLayout
from core.web.questionnaire import Question, Questionnaire, select

UNDECIDED, BLANK = "?", "-"
EXAMPLES = 3
OPTION_LENGTH = 70


@dataclass(frozen=True)
class Subject:
    """What the form is about: a file's sheets, the tables that it may be for, and the layouts at hand."""

    sheets: Sequence[Sheet]
    tables: Sequence[Table]
    plan: LayoutPlan
    saved: Sequence[Layout]
    given: Mapping[str, Cell] = field(default_factory=dict)
    sheet_name: str = ""
    new_name: str = ""


class LayoutForm(Questionnaire):
    """The questions about one sheet. `layout` is what their answers come to."""

    def __init__(self, subject: Subject, sent: Mapping[str, Any]) -> None:
        super().__init__(sent)
        self.subject = subject
        self._ask_source()
        self.headings = self._ask_columns()
        self.needed, self.optional = self._ask_values()
        self.words = self._ask_words()
        name = forms.CharField(label=_("Save the layout as"), max_length=SavedLayout.MAX_NAME, required=False)
        self.ask("name", name, self.base.name or subject.new_name)
        version = self.ask("version", forms.IntegerField(required=False, widget=forms.HiddenInput), self.base.version)
        self.layout: Layout = replace(self.layout, version=version)

    @property
    def source_fields(self) -> list[forms.BoundField]:
        return [self[name + seen] for name in ("sheet", "start", "row", "table") for seen in ("", "_seen")]

    @property
    def open_questions(self) -> list[Question]:
        words = (question for _heading, questions in self.words for question in questions)
        return [question for question in (*self.headings, *words) if question.is_open]

    def _ask_source(self) -> None:
        subject = self.subject
        names = [sheet.name for sheet in subject.sheets]
        first = names.index(subject.sheet_name) if subject.sheet_name in names else 0
        self.sheet = subject.sheets[int(self.ask_first("sheet", _("Sheet"), dict(enumerate(names)), first))]
        starts = self._starts()
        labels = {at: each.name or (_("Your last choices") if each.table else _("A new layout")) for at, each in starts}
        self.base = dict(starts)[int(self.ask_first("start", _("Start from"), labels, 0))]

        tables = {table.name: table for table in subject.tables}
        headers = {each.number: each for each in possible_headers(self.sheet, subject.tables[0])}
        rows = {number: f"{number}: {_glimpse(header.cells)}" for number, header in headers.items()}
        likely = self.base.table if self.is_stale else self.sent.get("table")
        header = headers[int(self.ask_first("row", _("Row of headings"), rows, self._likely_row(headers, tables)))]
        if likely not in tables:
            likely = suggestions.likely_table(self.sheet, header, subject.tables, subject.given).name
        titles = {name: capfirst(str(table.title)) for name, table in tables.items()}
        by_title = dict(sorted(titles.items(), key=lambda pair: pair[1]))
        self.table = tables[self.ask_first("table", _("Table"), by_title, likely)]
        self.header = replace(header, table=self.table)
        if self.base.table != self.table.name:
            self.base = Layout()

    def _starts(self) -> list[tuple[int, Layout]]:
        """Return the layouts to start from: this file's own, the saved ones that nearly fit it, and none."""
        subject = self.subject
        starts = [match.layout for match in Layouts(subject.plan, subject.saved, subject.tables).matches(self.sheet)]
        if own := subject.plan.layout_of(self.sheet):
            latest = next((each for each in subject.saved if each.name == own.name), own)
            own = own if latest.version == own.version else latest
            starts = [own, *(each for each in starts if each.name != own.name)]
        return list(enumerate([*starts, Layout()]))

    def _likely_row(self, headers: Mapping[int, Header], tables: Mapping[str, Table]) -> int:
        if self.base.table in tables:
            table = tables[self.base.table]
            try:
                return mapped_header(self.sheet, table, self.base, [each.name for each in table.columns]).number
            except BadFile:
                pass
        likely = suggestions.likely_header(self.sheet, self.subject.tables[0])
        return likely.number if likely else min(headers)

    def _ask_columns(self) -> list[Question]:
        header, table, base = self.header, self.table, self.base
        by_name = {column.name: column for column in table.columns}
        known = {at: name for heading, name in base.columns.items() for at in places_of(heading, header.cells)}
        guessed = suggestions.likely_columns(self.sheet, header).items()
        likely = {at: each.name for at, each in guessed if each.name not in known.values()} | known
        read = replace(header, positions={at: by_name[name] for at, name in likely.items() if name in by_name})
        money = money_columns(self.sheet, replace(read, positions={})) if read.positions else []
        rows = suggestions.rows_under(self.sheet, header)
        options = {UNREAD: NOT_READ} | {name: _title(column) for name, column in by_name.items()}
        questions, columns, scales, positions = [], {}, {}, {}
        for at, label in enumerate(labels_of(header.cells)):
            cells = dict.fromkeys(_shown(row[at]) for row in rows if at < len(row) and row[at] != "")
            if is_placeholder(label) and not cells:
                continue
            undecided = {UNDECIDED: _("Choose: it holds money")} if at in money else {}
            suggested = likely.get(at, UNDECIDED if at in money else UNREAD)
            name = self.ask(f"column_{at}", select(label, undecided | options), suggested)
            question = Question(self[f"column_{at}"], " · ".join(list(cells)[:EXAMPLES]), is_open=name == UNDECIDED)
            questions.append(question)
            if column := by_name.get(name):
                positions[at] = column
                is_usual = at in known or table.column_for(word_key(header.cells[at])) is column
                question.is_suggested = name == suggested and not is_usual
                if takes_scale(column):
                    units = select(
                        _("Unit of “%(heading)s”") % {"heading": label}, {"": _("as written")} | SCALE_LABELS
                    )
                    if scale := self.ask(f"scale_{at}", units, base.scales.get(name, "")):
                        scales[name] = int(scale)
                    units.widget.attrs["aria-label"] = units.label
                    question.scale = self[f"scale_{at}"]
            if not question.is_open:
                columns[label] = name
        self.header = replace(header, positions=positions)
        # The files that the layout has met before may have other columns that it does not read.
        keys = set(map(text_key, labels_of(header.cells)))
        columns |= {
            each: UNREAD for each, name in base.columns.items() if base.name and not name and text_key(each) not in keys
        }
        self.layout = Layout(table.name, columns, scales=scales, header_row=header.number, name=base.name)
        return questions

    def _ask_values(self) -> tuple[list[Question], list[Question]]:
        table, base = self.table, self.base
        present = {*self.header.names, *(name for name in table.suppliable if name in self.subject.given)}
        wanted = {column.name for group in table.missing(present) for column in group} | {*base.values, *base.asked}
        needed, optional, values = list[Question](), list[Question](), {}
        for column in table.columns:
            if column.name in present:
                continue
            label, options = capfirst(column.heading), options_of(column)
            asked = select(label, {"": "—"} | options) if options else forms.CharField(label=label, required=False)
            if value := self.ask(
                f"value_{column.name}", asked, _code(column, self.sheet, base.values.get(column.name))
            ):
                values[column.name] = value
            hint = _("Asked again with each file") if is_about_one_file(table, column) else _("Kept in the layout")
            (needed if column.name in wanted or value else optional).append(
                Question(self[f"value_{column.name}"], hint)
            )
        self.layout = replace(self.layout, values=values)
        if table.may_skip_unknown:
            skip = forms.BooleanField(label=_("Leave out the rows about what is not on record"), required=False)
            self.layout = replace(self.layout, skip_unknown=self.ask("skip_unknown", skip, base.skip_unknown))
        return needed, optional

    def _ask_words(self) -> list[tuple[str, list[Question]]]:
        words = {name: dict(own) for name, own in self.base.words.items() if name in self.header.names}
        groups = []
        for at, found in unfamiliar_words(self.sheet, self.header, words).items():
            column = self.header.positions[at]
            own = words.setdefault(column.name, {})
            if self.layout.skip_unknown and not (options_of(column) or column.holds_figures):
                found = [word for word in found if text_key(word) in map(text_key, own)]
            if questions := [self._ask_word(column, word, own) for word in found]:
                groups.append((labels_of(self.header.cells)[at], questions))
        self.layout = replace(self.layout, words={name: own for name, own in words.items() if own})
        return groups

    def _ask_word(self, column: Column, word: str, meanings: dict[str, str]) -> Question:
        name = f"word_{column.name}_{hashlib.sha256(text_key(word).encode()).hexdigest()[:12]}"
        earlier = next((meanings.pop(each) for each in list(meanings) if text_key(each) == text_key(word)), None)
        options = options_of(column)
        guess = suggestions.likely_meaning(word, column.parser(self.sheet)) if isinstance(column, Choice) else ""
        if options or column.holds_figures:
            blank = {} if column.required else {BLANK: _("Leave the cell blank")}
            asked: forms.Field = select(word, {"": _("Choose")} | options | blank | LEAVE_OUT)
        else:
            asked = forms.CharField(label=word, required=False)
            asked.widget.attrs["placeholder"] = _("Its code or name on record")
        suggested = guess if earlier is None else _code(column, self.sheet, earlier) or BLANK
        if meaning := self.ask(name, asked, suggested):
            meanings[word] = "" if meaning == BLANK else meaning
        is_suggested = earlier is None and bool(meaning) and meaning == guess
        return Question(self[name], is_suggested=is_suggested, is_open=bool(options) and not meaning)


def _code(column: Column, sheet: Sheet, value: str | None) -> str:
    """Return a value as a list of options has it, however the command line spelt it."""
    if not (value and options_of(column)) or value == SKIP:
        return value or ""
    try:
        parsed = column.parser(sheet)(value)
    except BadCell:
        return ""
    return {True: "yes", False: "no"}[parsed] if isinstance(parsed, bool) else str(parsed)


def _title(column: Column) -> str:
    return capfirst(column.heading) + (" *" if column.required else "")


def _shown(cell: Cell) -> str:
    return Truncator(text_of(cell)).chars(OPTION_LENGTH // 2)


def _glimpse(cells: Sequence[Cell]) -> str:
    return Truncator(" · ".join(text_of(cell) for cell in cells if cell != "")).chars(OPTION_LENGTH)
