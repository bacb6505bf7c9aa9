"""What the pages of letters and of statements share: a run's files."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import URLPattern

from billing.models import Run, State
from billing.queries.runs import errors_of
from foundation.admin import BaseAdmin, download
from foundation.reach import within_reach

from ..models import Letter, Route, Volume
from ..volumes import Tables, zip_chunks


def _contents(volume: Volume) -> list[str]:
    """Its route and form, which only the file's name records."""
    names = dict(Route.choices) | dict(Letter._meta.get_field("form").flatchoices)
    words = volume.name.removeprefix(f"{volume.provider.code}-").split("-")
    return [str(names[word]) for word in words if word in names]


class WithVolumes(BaseAdmin):
    kind: str

    def run_and_tables(self, row: Any) -> tuple[Run, Tables]:
        raise NotImplementedError

    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.page("<int:pk>/files/", self.files, "files"),
            self.page("volume/<int:pk>/", self.volume, "volume"),
        ]

    def files(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        run, tables = self.run_and_tables(self.find(request, pk))
        if run.state != State.DONE:  # a part would pass for the whole
            raise Http404
        return download(f"{run.kind}-{run.pk}.zip", zip_chunks(run, tables))

    def volume(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        volumes = within_reach(Volume.objects.filter(run__kind=self.kind))
        volume = get_object_or_404(volumes, pk=pk)
        return download(volume.name, bytes(volume.data))

    def run_context(self, request: HttpRequest, run: Run) -> dict[str, Any]:
        volumes = run.volumes.defer("data", "listing").prefetch_related("provider").order_by("name")
        return {
            "run": run,
            "errors": errors_of(run),
            "may_retry": self.has_add_permission(request),
            "volumes": [(each, _contents(each)) for each in volumes],
        }
