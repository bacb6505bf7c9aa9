"""What the routes that take a batch of rows share."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.response import Response

from foundation.language import causes_of, say
from tabular.problems import WrongRows

from ..operations.batches import KeyReused, Push, receive
from .base import Endpoint, documented
from .errors import Conflict

LARGEST_BATCH = 10_000
_HEADER, _KEY = "Idempotency-Key", r"^[!-~]{1,255}$"


class TallySerializer(serializers.Serializer[Any]):
    new = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    notes = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="On rows that were left out."
    )


def documented_batch(name: str, batch: Any) -> Callable[..., Any]:
    key = OpenApiParameter(_HEADER, location="header", required=True, pattern=_KEY)
    return documented(name, TallySerializer, 409, 413, 415, request=batch, parameters=[key])


class BatchEndpoint(Endpoint):
    def take(self, batch: Any, name: str, push: Push) -> Response:
        if not re.fullmatch(_KEY, key := self.request.headers.get(_HEADER, "")):
            text = gettext("Send this header, with up to 255 characters that name the batch.")
            raise serializers.ValidationError({_HEADER: text})
        try:
            answer = receive(self.token, key, self.body(batch)[name], push)
        except KeyReused as reused:
            raise Conflict(causes_of(reused)[0]) from None
        except WrongRows as wrong:
            causes = defaultdict(list)
            for row, column, _, cause in wrong.problems:
                causes[f"{name}.{row - 1}.{column}".rstrip(".")].append(say(cause))
            raise serializers.ValidationError(causes) from None
        return Response(answer)
