"""A revision as its pages show it. Everything is worked out only if a template asks for it."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext as _

from audit.describing import describe, describe_label
from audit.models import Event
from audit.trail import Change
from foundation.admin import admin_url
from tabular.messages import Message, message

from ..cautions import cautions
from ..differences import changes_between
from ..documents.notation import write
from ..files import NOT_CARRIED_OVER
from ..models import Measure, Revision
from ..operations.workflow import WAYS_TO_APPROVAL
from ..queries import change_sets
from ..queries import revisions as queries
from ..queries.obstacles import carrying_old_figures, stranded_by, undone_by
from ..rating.adjustments import KINDS
from ..rating.contract_types import ContractType
from ..rating.needs import USUAL_SERIES
from ..rating.parameters import Parameter, parameters
from ..rating.revisions import Revision as Content
from ..rows import Document, read_document
from ..tables import Table, tables_of
from .clause_list import Listed, listed_clauses
from .pages import EDIT, ENTRY_PAGES, ShownProblem, page_url, shown_problems


class ShownTable(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]


class ShownEntry(NamedTuple):
    row: Any
    facts: list[tuple[str, str | None]]
    tables: list[ShownTable]
    novelty: str
    edit_url: str
    remove_url: str
    codes: list[tuple[str, str]]  # for those who write files


class Summary:
    """What an editor or an approver needs to know before the next step."""

    def __init__(self, revision: Revision, request: HttpRequest) -> None:
        self.revision, self.user = revision, request.user
        self.document, self.base = read_document(revision), queries.base_of(revision)

    @cached_property
    def editable(self) -> bool:
        return self.revision.is_draft and self.user.has_perm(EDIT)

    @cached_property
    def fingerprint(self) -> str:
        return queries.fingerprint_of(self.revision, self.base, self.document)

    @cached_property
    def problems(self) -> list[ShownProblem]:
        if not self.revision.is_open:
            return []
        return shown_problems(self.document, self.revision, links=self.editable)

    @cached_property
    def cautions(self) -> list[Message]:
        if not self.revision.is_open or self.problems:
            return []
        terms, day = self.revision.terms, {"effective": self.document["effective"]}
        content, earlier = (
            queries.content_so_far(e, terms) for e in (self.document, day | self.base)
        )
        stranded = [each.cause for each in stranded_by(self.revision)]
        return [*stranded, *cautions(content, earlier)] if content else []

    @cached_property
    def changes(self) -> list[Change]:
        """Without the date and reason, which every new revision has of its own."""
        own = () if self.revision.supersedes else set(NOT_CARRIED_OVER) - {"transitional"}
        changes = changes_between(self.base, self.document)
        return [each for each in changes if each["field"].partition(".")[0] not in own]

    @cached_property
    def is_own_work(self) -> bool:
        return queries.has_authored(self.revision, self.user.pk)

    @cached_property
    def obstacles_to_approval(self) -> list[Message]:
        """What keeps this user from approving it, and the ways on."""
        if queries.binds_others(self.revision.terms):
            return [message("These terms bind another provider too, so you cannot publish them.")]
        if self.is_own_work and not settings.SELF_APPROVAL:
            cause = message("You worked on this revision, so someone else must approve it.")
            return [cause, WAYS_TO_APPROVAL]
        return []

    @cached_property
    def why(self) -> str:
        return queries.why(self.revision)

    @cached_property
    def submission(self) -> Event | None:
        return queries.last_submitted(self.revision)

    @cached_property
    def lagging(self) -> list[Revision]:
        """The drafts of the same change that lack some of this one's edits."""
        others = change_sets.members(self.revision) if self.revision.is_draft else ()
        return [each for each in others if change_sets.lags_behind(each, self.revision)]

    @cached_property
    def carrying(self) -> list[tuple[Revision, list[Change]]]:
        return list(carrying_old_figures(self.revision))

    @cached_property
    def undoing(self) -> list[tuple[Revision, list[Change]]]:
        return list(undone_by(self.revision))


class Overview(Summary):
    @cached_property
    def siblings(self) -> list[Revision]:
        return [each for each in change_sets.members(self.revision) if each != self.revision]

    @cached_property
    def sent_back(self) -> Event | None:
        return queries.last_sent_back(self.revision) if self.revision.is_open else None

    @cached_property
    def content(self) -> Any:
        return queries.content_so_far(self.document, self.revision.terms)

    @cached_property
    def adjustments(self) -> list[ShownEntry]:
        return self._entries("adjustments")

    @cached_property
    def contract_types(self) -> list[ShownEntry]:
        return self._entries("contract_types")

    def clauses(self) -> Iterator[Listed]:
        is_valid = not (self.problems and queries.problems_in(self.document, self.revision.terms))
        return listed_clauses(self.revision, self.document, self.base, self.content, is_valid)

    def has_typed_numbers(self) -> bool:
        return any("after" not in each for each in self.document.get("clauses", {}).values())

    @cached_property
    def urls(self) -> dict[str, str]:
        own = {page: admin_url(self.revision, page) for page in ("clause", "remove")}
        return own | {"history": admin_url(self.revision.terms, "clause_history")}

    def _novelty(self, section: str, key: str) -> str:
        earlier = self.base.get(section, {}).get(key)
        if not self.base or self.document[section][key] == earlier:
            return ""
        return _("changed") if earlier else _("new")

    def measures(self) -> Iterator[dict[str, Any]]:
        for number, measure in enumerate(self.revision.measures.all(), 1):
            restated = self.document["transitional"][number - 1]
            shown: dict[str, Any] = {"row": measure, "number": number, "removed": [], "others": []}
            for section in ("adjustments", "contract_types"):
                shown[section] = self._entries(section, measure, number)
                for entry in getattr(self, section):
                    key = entry.row.key
                    if key not in restated.get(section, {}):
                        url = page_url(self.revision, ENTRY_PAGES[section], key=key, measure=number)
                        shown["others"].append((entry.row, url))
                    elif restated[section][key] is None:
                        shown["removed"].append(entry.row)
            yield shown

    @cached_property
    def _parameters(self) -> dict[str, Parameter]:
        return parameters(self.content) if self.content else {}

    def _entries(
        self, section: str, measure: Measure | None = None, number: int = 0
    ) -> list[ShownEntry]:
        holder = self.document["transitional"][number - 1] if measure else self.document
        path = f"transitional.{number}.{section}" if measure else section
        rows = getattr(self.revision, section).filter(measure=measure)
        entries = []
        for row in rows:
            says, where = holder[section][row.key], {"key": row.key, "measure": number}
            tables = tables_of(KINDS[row.kind] if section == "adjustments" else ContractType)
            facts = list(self._facts(says, f"{path}.{row.key}.", ("kind", "name", *tables)))
            if section == "contract_types" and self.content and not measure:
                labels = "、".join(
                    each.label for _key, each in self.content.adjustments_of(row.key)
                )
                facts.append((_("adjustments"), labels or "–"))
            entries.append(
                ShownEntry(
                    row,
                    facts,
                    list(_shown_tables(tables.values(), says)),
                    "" if measure else self._novelty(section, row.key),
                    page_url(self.revision, ENTRY_PAGES[section], **where),
                    page_url(self.revision, "remove", section=section, **where),
                    _codes(row.key, says),
                )
            )
        return entries

    def rules(self) -> list[tuple[str, str | None]]:
        return list(self._facts(self.revision.settings, "", ("values", "layout")))

    def rule_tables(self) -> list[ShownTable]:
        return list(_shown_tables(tables_of(Content).values(), self.revision.settings))

    def _facts(
        self, says: Document, path: str, besides: Iterable[str]
    ) -> Iterator[tuple[str, str | None]]:
        """Each figure as the terms print it."""
        for change in changes_between({}, says):
            field = change["field"]
            if f"{field}.".startswith(tuple(f"{each}." for each in besides)):
                continue
            parameter, shown = self._parameters.get(f"{path}{field}"), describe(change).new
            if field == "only":
                names = {each.row.key: each.row.name for each in self.contract_types}
                shown = "、".join(names.get(key, key) for key in says[field])
            elif field in ("series", "option"):
                shown = _named(says, field)
            elif field in ("series_name", "option_name") and field.removesuffix("_name") in says:
                continue
            elif parameter and parameter.notation:
                shown = write(parameter)
            yield describe_label(change["label"]), shown


def _codes(key: str, says: Document) -> list[tuple[str, str]]:
    named = changes_between({}, {e: says[e] for e in ("series", "option") if e in says})
    return [(_("key"), key), *((describe_label(e["label"]), e["new"] or "") for e in named)]


def _named(says: Document, field: str) -> str:
    code, name = says[field], says.get(f"{field}_name")
    name = name or (USUAL_SERIES.get(code) if field == "series" else None)
    return str(name or code)


def _shown_tables(tables: Iterable[Table], says: Document) -> Iterator[ShownTable]:
    """Without the columns that are empty."""
    for table in tables:
        cells = [
            {each["field"]: describe(each).new or "" for each in changes_between({}, row)}
            for row in table.read(says)
        ]
        columns = [key for key in table.columns if any(key.path in row for row in cells)]
        if cells:
            headings = [_(key.info.title or "") for key in columns]
            rows = [[row.get(key.path, "") for key in columns] for row in cells]
            yield ShownTable(_(table.title), headings, rows)
