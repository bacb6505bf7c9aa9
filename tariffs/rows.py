"""Between a revision's rows and its document: the same content in the tariff file's terms."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from . import models
from .rating.rounding import plain

Document = dict[str, Any]

# Each column, and its place in the document.
REVISION_COLUMNS = {
    "effective_date": "effective",
    "reason": "reason",
    "assumed": "assumed",
    "source": "source",
    "changeover_by": "changeover.by",
    "first_month": "changeover.first_month",
    "tax_rate": "tax.rate",
    "tax_prices": "tax.prices",
    "proration_denominator": "proration.denominator",
    "proration_tolerance": "proration.tolerance",
    "proration_options": "proration.options",
    "proration_levy_exemption": "proration.levy_exemption",
    "late_surcharge": "late_payment.surcharge",
}
MEASURE_COLUMNS = {
    "supplied_by": "supplied_by",
    "first_obligation_from": "first_obligation.from",
    "first_obligation_to": "first_obligation.to",
    "tax_rate": "tax.rate",
    "tax_prices": "tax.prices",
}
TYPE_COLUMNS = {
    "name": "name",
    "per_kva": "basic.per_kva",
    "per_kw": "basic.per_kw",
    "first_size": "basic.first.size",
    "first_price": "basic.first.price",
    "by_demand": "basic.by_demand",
    "power_factor": "basic.power_factor",
    "at_zero_use": "basic.at_zero_use",
    "block_quantity": "block.quantity",
    "block_price": "block.price",
    "minimum": "minimum",
    "minimum_covers": "minimum_covers",
    "band_rounding": "band_rounding",
}
SEASON_COLUMNS = {"first_day": "from", "last_day": "to"}
BAND_COLUMNS = {name: name for name in ("name", "days")}
TABLE_COLUMNS = {n: n for n in ("name", "season", "up_to", "basic", "flow_basic", "price")}
CLAUSE_COLUMNS = {name: name for name in ("number", "title", "text")}
_RATE_ROWS = ("ampere_charges", "seasons", "bands", "energy_prices", "tables")


def read_document(revision: models.Revision) -> Document:
    """What the rows say now. A draft's may not be valid yet."""
    adjustments = list(models.Adjustment.objects.filter(revision=revision))
    types = list(
        models.ContractType.objects.filter(revision=revision).prefetch_related(*_RATE_ROWS)
    )

    def entries(measure: models.Measure | None) -> Document:
        owner = measure and measure.pk
        removed = (
            (measure.removed_adjustments, measure.removed_contract_types) if measure else ("", "")
        )
        return {
            "adjustments": dict.fromkeys(removed[0].split())
            | {
                row.key: {"kind": row.kind, **row.settings}
                for row in adjustments
                if row.measure_id == owner
            },
            "contract_types": dict.fromkeys(removed[1].split())
            | {row.key: _read_type(row) for row in types if row.measure_id == owner},
        }

    clauses = models.Clause.objects.filter(revision=revision)
    return _without_empty(
        _read(revision, REVISION_COLUMNS)
        | entries(None)
        | {
            "clauses": {row.key: _read(row, CLAUSE_COLUMNS) for row in clauses},
            "transitional": [
                _without_empty(_read(measure, MEASURE_COLUMNS) | entries(measure))
                for measure in models.Measure.objects.filter(revision=revision)
            ],
        }
    )


def write_document(revision: models.Revision, document: Document) -> None:
    """Make a draft's rows say this, and save them."""
    _write(revision, REVISION_COLUMNS, document)
    for children in (
        revision.measures,
        revision.adjustments,
        revision.contract_types,
        revision.clauses,
    ):
        children.all().delete()
    _write_entries(revision, None, document)
    for key, clause in document.get("clauses", {}).items():
        _write(models.Clause(revision=revision, key=key), CLAUSE_COLUMNS, clause)
    for restated in document.get("transitional", ()):
        measure = models.Measure(
            revision=revision,
            removed_adjustments=_removed(restated.get("adjustments", {})),
            removed_contract_types=_removed(restated.get("contract_types", {})),
        )
        _write(measure, MEASURE_COLUMNS, restated)
        _write_entries(revision, measure, restated)


def _removed(entries: Mapping[str, Any]) -> str:
    return " ".join(key for key, entry in entries.items() if entry is None)


def _read_type(row: models.ContractType) -> Document:
    document = _read(row, TYPE_COLUMNS)
    if by_ampere := {_text(each.amperes): _text(each.price) for each in row.ampere_charges.all()}:
        document["basic"] = {"by_ampere": by_ampere, **document.get("basic", {})}
    prices = list(row.energy_prices.all())
    return document | _without_empty(
        {
            "days_off": row.days_off.split(),
            "seasons": {each.name: _read(each, SEASON_COLUMNS) for each in row.seasons.all()},
            "tiers": _read_tiers(each for each in prices if not each.band),
            "bands": [_read_band(band, prices) for band in row.bands.all()],
            "tables": [_read(table, TABLE_COLUMNS) for table in row.tables.all()],
        }
    )


def _read_band(band: models.Band, prices: list[models.EnergyPrice]) -> Document:
    tiers = _read_tiers(each for each in prices if each.band == band.name)
    priced = tiers[0] if len(tiers) == 1 and "up_to" not in tiers[0] else {"tiers": tiers}
    lists = {"hours": band.hours.split(), "seasons": band.seasons.split()}
    return _without_empty(_read(band, BAND_COLUMNS) | lists | priced)


def _read_tiers(rows: Iterable[models.EnergyPrice]) -> list[Document]:
    """Rows with the same limit and different seasons are one tier."""
    tiers: list[Document] = []
    for row in rows:
        limit, price = _text(row.up_to), _text(row.price)
        seasonal = (
            tier["price"]
            for tier in tiers
            if tier.get("up_to") == limit and isinstance(tier["price"], dict)
        )
        by_season = next(seasonal, None) if row.season else None
        if by_season is not None and row.season not in by_season:
            by_season[row.season] = price
        else:
            tier = {"up_to": limit, "price": {row.season: price} if row.season else price}
            tiers.append(_without_empty(tier))
    return tiers


def _write_entries(
    revision: models.Revision, measure: models.Measure | None, document: Document
) -> None:
    for key, entry in document.get("adjustments", {}).items():
        if entry is not None:
            settings = {name: value for name, value in entry.items() if name != "kind"}
            revision.adjustments.create(
                measure=measure, key=key, kind=entry["kind"], settings=settings
            )
    for key, entry in document.get("contract_types", {}).items():
        if entry is not None:
            _write_type(models.ContractType(revision=revision, measure=measure, key=key), entry)


def _write_type(row: models.ContractType, document: Document) -> None:
    row.days_off = " ".join(document.get("days_off", ()))
    _write(row, TYPE_COLUMNS, document)
    for amperes, price in document.get("basic", {}).get("by_ampere", {}).items():
        row.ampere_charges.create(amperes=amperes, price=price)
    for name, season in document.get("seasons", {}).items():
        _write(models.Season(contract_type=row, name=name), SEASON_COLUMNS, season)
    _write_tiers(row, "", document.get("tiers", ()))
    for band in document.get("bands", ()):
        hours, seasons = (" ".join(band.get(key, ())) for key in ("hours", "seasons"))
        _write(models.Band(contract_type=row, hours=hours, seasons=seasons), BAND_COLUMNS, band)
        _write_tiers(row, band["name"], [band] if "price" in band else band.get("tiers", ()))
    for table in document.get("tables", ()):
        _write(models.GasTable(contract_type=row), TABLE_COLUMNS, table)


def _write_tiers(row: models.ContractType, band: str, tiers: Iterable[Document]) -> None:
    for tier in tiers:
        prices = tier["price"] if isinstance(tier["price"], dict) else {"": tier["price"]}
        for season, price in prices.items():
            row.energy_prices.create(band=band, up_to=tier.get("up_to"), season=season, price=price)


def _read(row: Any, columns: Mapping[str, str]) -> Document:
    """Columns at their default are left out, as they would be from a file."""
    document: Document = {}
    for column, path in columns.items():
        field, value = row._meta.get_field(column), getattr(row, column)
        if value != field.get_default():
            put(document, path, field.as_text(value) if hasattr(field, "as_text") else _text(value))
    return document


def put(document: Document, path: str, value: Any) -> None:
    *parents, key = path.split(".")
    for parent in parents:
        document = document.setdefault(parent, {})
    document[key] = value


def get(document: Document, path: str) -> Any:
    value: Any = document
    for step in path.split("."):
        value = None if value is None else value.get(step)
    return value


def _write(row: Any, columns: Mapping[str, str], document: Document) -> None:
    for column, path in columns.items():
        field, value = row._meta.get_field(column), get(document, path)
        setattr(row, column, field.get_default() if value is None else field.to_python(value))
    row.save()


def _text(value: Any) -> Any:
    if isinstance(value, Decimal):
        return f"{plain(value):f}"
    return value if value is None or isinstance(value, int) else str(value)


def _without_empty(document: Document) -> Document:
    return {key: value for key, value in document.items() if value not in (None, [], {})}
