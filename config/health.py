"""/healthz: the process answers. /readyz: it can do its work."""

from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor
from django.http import HttpRequest, HttpResponse, JsonResponse

from foundation.outage import redis_answers

OK, UNREACHABLE, UNMIGRATED = "ok", "unreachable", "unmigrated"
ADVICE = {
    UNREACHABLE: "Cannot use the database. Check DATABASE_URL, and that the server is running.",
    UNMIGRATED: "The database is new, or older than this release. Run the `migrate` command first.",
}


def health_middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Answers before all else, as a probe has no login, no HTTPS and often no host name."""

    def middleware(request: HttpRequest) -> HttpResponse:
        match request.path_info.rstrip("/"):
            case "/healthz":
                return _answer({"status": OK})
            case "/readyz":
                return _readiness()
        return get_response(request)

    return middleware


def database_state() -> str:
    try:
        executor = MigrationExecutor(connection)
    except Error:
        return UNREACHABLE
    return UNMIGRATED if executor.migration_plan(executor.loader.graph.leaf_nodes()) else OK


def _broker_state() -> str:
    if not settings.REDIS_URL:
        return "none"
    return OK if redis_answers() else UNREACHABLE


def _readiness() -> HttpResponse:
    states = {"database": database_state(), "broker": _broker_state()}
    if states["database"] != OK:
        return _answer({"status": "unavailable"} | states, HTTPStatus.SERVICE_UNAVAILABLE)
    # Without Redis background work waits, but the site is still worth sending staff to.
    return _answer({"status": "degraded" if states["broker"] == UNREACHABLE else OK} | states)


def _answer(body: dict[str, str], status: int = HTTPStatus.OK) -> HttpResponse:
    return JsonResponse(body, status=status, headers={"Cache-Control": "no-store"})
