from django.http import HttpRequest, HttpResponse, HttpResponseServerError
from django.template.loader import render_to_string
from django.urls import reverse

from foundation.actors import current_actor
from integrations.api import errors as api_errors


def server_error(request: HttpRequest) -> HttpResponse:
    """Reads nothing from the database, which may be what failed."""
    if request.path.startswith(reverse("api:root")):
        return api_errors.server_error()
    context = {"request_id": current_actor().request_id}
    return HttpResponseServerError(render_to_string("500.html", context))
