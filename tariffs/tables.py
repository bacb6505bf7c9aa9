"""The keys that hold rows, as flat tables for forms and pages."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, get_args, get_origin

from pydantic import Field, create_model

from tabular.messages import gettext_noop

from . import rows
from .keys import Key, is_spec, keys_of, unwrapped
from .rating.contract_types import ContractType
from .rating.rates.bands import Tier
from .rating.timetable import OTHER_SEASON
from .rating.values import Labels, Price, Spec
from .rows import Document

_LIMITS_HELP = gettext_noop(
    "Enter the rows in any order: they are sorted by their limits. A limit counts from 0, and "
    "the last row has none."
)
_WITH_PAGES = ("adjustments", "contract_types", "clauses", "transitional")  # one for each entry


@dataclass(frozen=True)
class Table:
    """A list of specifications."""

    path: str
    title: str
    help: str
    spec: type[Spec]  # of a row
    without: tuple[str, ...] = ()
    unique: str = ""  # the column in which no two rows may agree

    @property
    def columns(self) -> list[Key]:
        keys = [each for each in keys_of(self.spec) if each.path not in self.without]
        return sorted(keys, key=lambda each: _COLUMN_ORDER.get(each.path, 1))

    @property
    def has_limits(self) -> bool:
        return "up_to" in self.spec.model_fields

    def read(self, document: Document) -> list[Document]:
        stored = rows.get(document, self.path) or ()
        return [{k: v for k, v in row.items() if k not in self.without} for row in stored]

    def write(self, document: Document, entered: list[Document]) -> None:
        rows.put(document, self.path, entered)

    def in_order(self, entered: list[Document]) -> list[Document]:
        # Which of 120 kWh and 100 hours comes first is the editor's to say.
        if not self.has_limits or all(
            any(k in r for r in entered) for k in ("up_to", "up_to_hours")
        ):
            return entered
        apart = "band" if "band" in self.spec.model_fields else "season"
        series = [row.get(apart, OTHER_SEASON) for row in entered]
        return sorted(entered, key=lambda r: (series.index(r.get(apart, OTHER_SEASON)), _limit(r)))


_COLUMN_ORDER = {"key": -1, "name": 0, "band": 2, "season": 3}


def _limit(row: Document) -> Decimal:
    return Decimal(row.get("up_to") or row.get("up_to_hours") or "Infinity")


class KeyedTable(Table):
    """A mapping: its key is the first column."""

    def read(self, document: Document) -> list[Document]:
        stored = (rows.get(document, self.path) or {}).items()
        found = [{"key": k, **(v if isinstance(v, dict) else {"figure": v})} for k, v in stored]
        return self.in_order(found)

    def write(self, document: Document, entered: list[Document]) -> None:
        rest = ({k: v for k, v in row.items() if k != "key"} for row in entered)
        keyed = zip((str(row["key"]) for row in entered), rest, strict=True)
        rows.put(document, self.path, {key: row.get("figure", row) for key, row in keyed})

    def in_order(self, entered: list[Document]) -> list[Document]:
        is_numbered = self.columns[0].held in (Decimal, int)
        return sorted(entered, key=lambda row: Decimal(row["key"])) if is_numbered else entered


class PriceRow(Tier):
    price: Price | None = Field(None, title=gettext_noop("price"))
    band: str = Field("", title=gettext_noop("time band"))
    season: str = Field("", title=gettext_noop("season"))


class PriceTable(Table):
    """One row for each price by the kWh: of a tier, a time band, a season, or any mix of them."""

    def read(self, document: Document) -> list[Document]:
        found = []
        for owner in (document, *document.get("bands", ())):
            band = {} if owner is document else {"band": owner["name"]}
            for tier in [{"price": owner["price"]}] if "price" in owner else owner.get("tiers", ()):
                prices = tier["price"].items() if isinstance(tier.get("price"), dict) else ()
                found += [tier | band | {"season": s, "price": p} for s, p in prices] or [
                    tier | band
                ]
        return found

    def write(self, document: Document, entered: list[Document]) -> None:
        for owner in (document, *document.get("bands", ())):
            band = None if owner is document else owner["name"]
            owner["tiers"] = _tiers([row for row in entered if row.get("band") == band])


def _tiers(entered: list[Document]) -> list[Document]:
    """Rows with the same limit and different seasons are one tier."""
    tiers: list[Document] = []
    for row in entered:
        tier = {key: value for key, value in row.items() if key not in ("band", "season")}
        if (season := row.get("season")) and "price" in row:
            alike = (
                e["price"]
                for e in tiers
                if _limit(e) == _limit(row) and isinstance(e.get("price"), dict)
            )
            if (by_season := next(alike, None)) is not None and season not in by_season:
                by_season[season] = row["price"]
                continue
            tier["price"] = {season: row["price"]}
        tiers.append(tier)
    return tiers


@cache
def tables_of(spec: type[Spec]) -> dict[str, Table]:
    """By path, in the order in which they are written into a document."""
    keys = (key for key in keys_of(spec) if key.path not in _WITH_PAGES)
    found = {each.path: each for key in keys for each in _table_for(key)}
    if spec is ContractType:
        del found["tiers"]
        bands = found["bands"]
        found["bands"] = Table(
            "bands", bands.title, bands.help, bands.spec, ("price", "tiers"), "name"
        )
        title = gettext_noop("prices by use")
        found["tiers"] = PriceTable("tiers", title, _LIMITS_HELP, PriceRow)
    return found


def _table_for(key: Key) -> Iterator[Table]:
    title, help_text, inner = key.info.title or "", key.info.description or "", get_args(key.held)
    if get_origin(key.held) is tuple and is_spec(inner[0]):
        has_limits = "up_to" in inner[0].model_fields
        yield Table(key.path, title, help_text or (_LIMITS_HELP if has_limits else ""), inner[0])
    elif get_origin(key.held) is dict and not key.note(Labels):
        base = unwrapped(inner[1])
        fields: dict[str, Any] = {"key": (inner[0], ...)}
        if not is_spec(base):
            base, fields["figure"] = Spec, (inner[1], Field(title=gettext_noop("figure")))
        row = create_model("Row", __base__=base, **fields)
        yield KeyedTable(key.path, title, help_text, row, unique="key")
