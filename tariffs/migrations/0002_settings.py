"""A contract type's columns and rows, and a revision's rules, become settings as in a tariff file."""

from decimal import Decimal
from typing import Any

from django.db import migrations, models

REVISION = {
    "proration_denominator": "proration.denominator",
    "proration_tolerance": "proration.tolerance",
    "late_surcharge": "late_payment.surcharge",
}
CONTRACT_TYPE = {
    **{
        name: f"basic.{name}"
        for name in ("per_kva", "per_kw", "by_demand", "power_factor", "at_zero_use")
    },
    **{f"first_{name}": f"basic.first.{name}" for name in ("size", "price")},
    **{f"block_{name}": f"block.{name}" for name in ("quantity", "price")},
    **{name: name for name in ("minimum", "minimum_covers", "band_rounding")},
}
GAS_TABLE = {name: name for name in ("up_to", "name", "season", "basic", "flow_basic", "price")}


def fill_settings(apps: Any, schema_editor: Any) -> None:
    for name, columns in (("Revision", REVISION), ("ContractType", CONTRACT_TYPE)):
        for model in (apps.get_model("tariffs", each) for each in (name, f"Historical{name}")):
            for row in model.objects.all():
                settings = _stated(row, columns)
                if name == "ContractType":
                    settings |= _filled({"days_off": row.days_off.split()})
                if model.__name__ == "ContractType":
                    settings = _with_rows(row, settings)
                model.objects.filter(pk=row.pk).update(settings=settings)


def _with_rows(row: Any, settings: dict[str, Any]) -> dict[str, Any]:
    if by_ampere := {_text(each.amperes): _text(each.price) for each in row.ampere_charges.all()}:
        settings["basic"] = {"by_ampere": by_ampere, **settings.get("basic", {})}
    prices = list(row.energy_prices.all())
    return settings | _filled(
        {
            "seasons": {e.name: {"from": e.first_day, "to": e.last_day} for e in row.seasons.all()},
            "tiers": _tiers([each for each in prices if not each.band]),
            "bands": [_band(each, prices) for each in row.bands.all()],
            "tables": [_stated(each, GAS_TABLE) for each in row.tables.all()],
        }
    )


def _band(band: Any, prices: list[Any]) -> dict[str, Any]:
    tiers = _tiers([each for each in prices if each.band == band.name])
    priced = tiers[0] if len(tiers) == 1 and "up_to" not in tiers[0] else {"tiers": tiers}
    lists = {"hours": band.hours.split(), "seasons": band.seasons.split()}
    return _filled(_stated(band, {"name": "name", "days": "days"}) | lists | priced)


def _tiers(rows: list[Any]) -> list[dict[str, Any]]:
    """Rows with the same limit and different seasons are one tier."""
    tiers: list[dict[str, Any]] = []
    for row in rows:
        limit, price = _text(row.up_to), _text(row.price)
        alike = (
            e["price"] for e in tiers if e.get("up_to") == limit and isinstance(e["price"], dict)
        )
        by_season = next(alike, None) if row.season else None
        if by_season is not None and row.season not in by_season:
            by_season[row.season] = price
        else:
            tiers.append(
                _filled({"up_to": limit, "price": {row.season: price} if row.season else price})
            )
    return tiers


def _stated(row: Any, columns: dict[str, str]) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    for column, path in columns.items():
        if (value := getattr(row, column)) != row._meta.get_field(column).get_default():
            *parents, key = path.split(".")
            holder = stated
            for parent in parents:
                holder = holder.setdefault(parent, {})
            holder[key] = _text(value)
    return stated


def _text(value: Any) -> Any:
    return f"{value.normalize() + 0:f}" if isinstance(value, Decimal) else value


def _filled(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value not in (None, [], {})}


class Migration(migrations.Migration):
    dependencies = [("tariffs", "0001_initial")]

    operations = [
        *(
            migrations.AddField(model, "settings", models.JSONField(default=dict, editable=False))
            for model in (
                "revision",
                "historicalrevision",
                "contracttype",
                "historicalcontracttype",
            )
        ),
        migrations.RunPython(fill_settings),
        *(
            migrations.DeleteModel(f"{kind}{name}")
            for name in ("AmpereCharge", "Band", "EnergyPrice", "GasTable", "Season")
            for kind in ("Historical", "")
        ),
    ]
