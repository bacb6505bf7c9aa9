"""The ten electricity supply areas, which every installation starts with."""

from typing import Any

from django.db import connections

from foundation.guards import is_fully_migrated

from .models import Area

ELECTRICITY_AREAS = {
    "hokkaido": "北海道電力エリア",
    "tohoku": "東北電力エリア",
    "tokyo": "東京電力エリア",
    "chubu": "中部電力エリア",
    "hokuriku": "北陸電力エリア",
    "kansai": "関西電力エリア",
    "chugoku": "中国電力エリア",
    "shikoku": "四国電力エリア",
    "kyushu": "九州電力エリア",
    "okinawa": "沖縄電力エリア",
}


def create_electricity_areas(using: str, **kwargs: Any) -> None:
    if is_fully_migrated("tariffs", connections[using]):
        for code, name in ELECTRICITY_AREAS.items():
            Area.objects.using(using).get_or_create(code=code, defaults={"name": name})
