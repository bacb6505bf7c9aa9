"""Seeded random tariff files, as plain data."""

from random import Random

TEXTS = [
    "従量A",
    "null",
    "~",
    "010",
    "a: b # c",
    "- [x], {{y}}",
    "'1,234'",
    "髙①\n\n　二行目 \n*三",
    "<<",
]


class Generator(Random):
    def figure(self, low=1, high=40):
        return f"{self.randrange(low, high)}.{self.randrange(1000):03}"

    def some(self, **keys):
        return {key: value for key, value in keys.items() if self.random() < 0.7}

    def text(self):
        return self.choice(TEXTS)

    def file(self, commodity):
        provider = self.some(
            registration_number="T0000000000000", note=self.text(), billing_from="2021-04-01"
        )
        return {
            "format": "1",
            "terms": f"sample-{self.randrange(10**6)}",
            "name": self.text(),
            "commodity": commodity,
            "area": self.choice(["tokyo", {"code": "sample", "name": "Sample area"}]),
            "providers": [{"code": f"p{self.randrange(10**6)}", "name": self.text(), **provider}],
            "revisions": list(self.revisions(commodity)),
        }

    def revisions(self, commodity):
        earlier = {}
        for year in (2021, 2022, 2023):
            entries = self.entries(commodity)
            clause = {
                "text": "{tax.rate}" + self.text(),
                **self.some(number="19", title=self.text()),
            }
            placed = self.some(kind="schedule", style="別表1 題", branch=1, after="(start)")
            entries["clauses"] = self.some(tax=clause, note={"text": "文", **placed})
            styles = {"article": "1. 題", "chapter": "Ⅰ 題", "schedule": "別表第1"}
            entries["layout"] = self.some(**styles, narrow_tens=True, cite="number", is_whole=True)
            measure = {
                "supplied_by": f"{year}-03-31",
                "first_obligation": {"from": f"{year}-04-01", "to": f"{year}-04-30"},
                **self.some(tax=self.tax(), **self.entries(commodity)),
            }
            measure.get("adjustments", {}).pop("by-band", None)  # its contract type may be absent
            measure["adjustments"] = measure.get("adjustments", {}) | self.some(fee=None)
            by_month = {"by": "billing_month", "first_month": f"{year}-05"}
            yield {
                "effective": f"{year}-04-01",
                "tax": self.tax(),
                "values": {"v": {"name": self.text(), **self.some(unit="kW", default="0")}},
                **{
                    name: dict.fromkeys(earlier.get(name, ())) | now
                    for name, now in entries.items()
                },
                **self.some(
                    reason=self.text(),
                    assumed=self.choice([None, self.text()]),
                    source=self.text(),
                    changeover=self.choice([by_month, {"by": "days"}, {"by": "period_start"}]),
                    proration=self.some(
                        denominator="30",
                        tolerance=self.choice("05"),
                        options="days",
                        at_move="as_regular",
                        company_delay="spared",
                        split_days="calendar_month",
                        split_use="cut_old",
                        split_charge="cut_each",
                        split_table="each",
                        levy_exemption="any_day",
                    ),
                    rounding=self.some(tax="round", lines="up", subsidy="cut"),
                    late_payment=self.choice([None, {"surcharge": "3%"}]),
                    transitional=[measure],
                ),
            }
            earlier = entries

    def tax(self):
        return {
            "rate": self.choice(["0.08", "10%"]),
            "prices": self.choice(["included", "excluded"]),
        }

    def entries(self, commodity):
        is_gas = commodity == "gas"
        kinds = self.any_commodity() | (self.gas() if is_gas else self.electricity())
        adjustments = {
            kind: {"kind": kind, **keys, **self.some(name=self.text(), only=["a"], option="x")}
            for kind, keys in self.some(**kinds).items()
        }
        for each in adjustments.values():
            each |= {"option_name": "見本の付帯契約"} if "option" in each else {}
            each |= {"series_name": f"単価 {each['series']}"} if "series" in each else {}
        types = {"a": self.gas_type() if is_gas else self.tiered()}
        types |= self.some(b=self.gas_type() if is_gas else self.banded())
        fee = {"kind": "per_bill", "price": f"-{self.figure()}"}
        if "b" in types and not is_gas and self.random() < 0.5:
            by_band = {"area": "tokyo", "base_price": "9", "coefficient": "1", "per_band": True}
            adjustments["by-band"] = {"kind": "market", "only": ["b"], **by_band}
        if "tier_discount" in adjustments:
            adjustments["tier_discount"]["only"] = ["a"]
        return {"adjustments": adjustments | {"fee": fee}, "contract_types": types}

    def rounding(self):
        return self.some(rounding=self.choice(["round", "up"]), rounding_unit="sen")

    def formula(self):
        return {
            "weights": {"lng": "0.3780", **self.some(crude="0", coal="0.25")},
            "base_price": "54,000円",
            **self.some(cap="60000", window_months="1", window_lag=self.choice("02")),
        }

    def any_commodity(self):
        rate = self.choice(
            [{"rate": "0.03"}, {"by_use": [{"up_to": "5", "rate": "0"}, {"rate": "1%"}]}]
        )
        discount = self.some(of=["basic", "energy"], cap="2619", at_zero_use="none")
        return {
            "published": {"series": "announced", **self.some(value="v")},
            "subsidy": {"series": "subsidy", **self.some(value="v")},
            "per_unit": {"price": self.choice([self.figure(0), "contract.v"])},
            "per_value": {"value": "v", **self.choice([{"price": "-1"}, {"series": "s"}])},
            "buy_back": self.choice([{"price": "8.5"}, {"series": "s"}]),
            "per_bill": {"price": "0"},
            "discount": {**rate, **discount, **self.rounding()},
        }

    def gas(self):
        cut = self.some(decimals=self.choice("04"), cut="adjustment")
        return {"raw_material": {**self.formula(), "coefficient": "0.081", **cut}}

    def electricity(self):
        units = {"base_unit_price": "14銭2厘", "block_base_unit_price": self.figure()}
        market = self.some(upper_base_price="13", daytime_weight="0.283", daytime="6:00-18:00")
        market |= self.some(from_lag="6", from_day="21", to_lag="0", to_day="20", round_means=True)
        market |= self.some(
            monthly_coefficients={"7": "0.4"}, cap="30", multiplier="1.2", loss_rate="5%"
        )
        return {
            "fuel": self.formula() | units | self.some(value="v"),
            "levy": self.some(series="other-levy", value="v"),
            "spot": {"area": "tokyo", **self.some(loss_rate="0.069", price_rounding="cut")},
            "market": {"area": "kansai", "base_price": "10.82", "coefficient": "0.292", **market},
            "capacity": self.choice([{"per": "kw", "price": "0"}, {"per": "kwh", "series": "c"}]),
            "tier_discount": {self.choice(["rates", "prices"]): ["0", "0.05"], **self.rounding()},
        }

    def price(self):
        return self.choice(["0", self.figure(), {"summer": self.figure(), "other": self.figure()}])

    def tiers(self):
        first = [{"up_to": "120", "price": self.price()}, {"up_to_hours": "80", "amount": "900"}]
        return [self.choice(first), {"price": self.price()}]

    def basic(self):
        return {
            "per_kw": self.figure(),
            **self.some(by_ampere={"10": "0", "15": self.figure()}, per_kva=self.figure()),
            **self.choice(
                [{"first": {"size": "10", "price": "2"}}, {"steps": [{"up_to": "6", "price": "1"}]}]
            ),
            **self.choice(
                [{"by_demand": True, "needs_history": True}, {"excess": "1.5"}, {"per_day": True}]
            ),
            **self.choice([{}, {"power_factor": "85", **self.some(power_factor_flat="5%")}]),
            **self.some(per_contract="0", at_zero_use=self.choice(["full", "20%"])),
        }

    def tiered(self):
        return {
            "name": self.text(),
            "seasons": {"summer": {"from": "07-01", "to": "09-30"}},
            "tiers": self.tiers(),
            **self.some(basic=self.basic(), block={"quantity": "15", "price": self.figure()}),
            **self.some(minimum=self.choice(["0", "235.84"]), minimum_covers="rates"),
        }

    def banded(self):
        peak = {"days": "working", "hours": ["13:00-16:00"], "seasons": ["summer"]}
        return {
            "name": self.text(),
            "days_off": ["sunday", "national", "12-31"],
            "seasons": {"summer": {"from": "07-01", "to": "09-30"}},
            "bands": [
                {"name": "Peak time", **peak, "price": self.price()},
                {"name": "夜間", "hours": ["23:00-07:00", "12:00-12:30"], "price": self.price()},
                {"name": self.text(), "tiers": self.tiers()},
            ],
            **self.some(band_rounding="remainder", basic=self.basic()),
        }

    def gas_type(self):
        def table(name, **keys):
            prices = {"basic": self.figure(0), "price": self.figure(90, 200)}
            return {"name": name, **prices, **self.some(flow_basic=self.figure()), **keys}

        return {
            "name": self.text(),
            "seasons": {"winter": {"from": "12-01", "to": "04-30"}},
            "tables": [
                table("A", up_to="20"),
                table("B", up_to_hours="9"),
                table("C"),
                table("A", season="winter"),
            ],
            **self.some(equipment="0"),
        }


def generated_file(seed):
    return Generator(seed).file("gas" if seed % 3 == 0 else "electricity")
