from django.http import HttpRequest, HttpResponse, HttpResponseServerError
from django.template.loader import render_to_string

from foundation.actors import current_actor


def server_error(request: HttpRequest) -> HttpResponse:
    """Reads nothing from the database, which may be what failed."""
    context = {"request_id": current_actor().request_id}
    return HttpResponseServerError(render_to_string("500.html", context))
