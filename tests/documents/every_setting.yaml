# Two revisions that set everything that a tariff can set. They need not be able to bill.
electricity:
  effective: 2024-04-01
  changeover: {first_month: 2024-05}
  tax: {rate: 0.1, prices: included}
  proration: {denominator: 30}
  rounding: {lines: round}
  late_payment: {surcharge: 0.03}
  values: {lamps: {name: 灯数, unit: 灯, default: 1}}
  adjustments:
    fuel:
      <<: &common {name: 調整, only: [tiered], option: paper, option_name: 紙の請求書}
      kind: fuel
      weights: {crude: 0.1, lng: 0.2, coal: 0.3}
      base_price: 40000
      cap: 60000
      base_unit_price: 0.2
      block_base_unit_price: 3
      value: lamps
    published: {<<: *common, kind: published, series: monthly, series_name: 公表, value: lamps}
    market:
      {<<: *common, kind: market, area: tokyo, base_price: 10, upper_base_price: 13, coefficient: 0.3,
       monthly_coefficients: {7: 0.4}, cap: 30, multiplier: 1.2, loss_rate: 0.069}
    spot: {<<: *common, kind: spot, area: tokyo}
    per-value: {<<: *common, kind: per_value, value: lamps, price: 75, series: lamp, series_name: 電灯}
    buy-back: {<<: *common, kind: buy_back, price: 8.5, series: solar, series_name: 太陽光}
    per-unit: {<<: *common, kind: per_unit, price: 1.5}
    capacity: {<<: *common, kind: capacity, per: kw, price: 150, series: capacity, series_name: 容量}
    subsidy: {<<: *common, kind: subsidy, series: subsidy, series_name: 支援, value: lamps}
    tier: {<<: *common, kind: tier_discount, rates: [0.01, 0.02], prices: [0.5, 0.6]}
    discount: {<<: *common, kind: discount, rate: 0.03, of: [basic], cap: 2000, by_use: [{up_to: 15, rate: 0.01}]}
    per-bill: {<<: *common, kind: per_bill, price: -55}
    levy: {<<: *common, kind: levy, series_name: 賦課金, value: lamps}
  contract_types:
    tiered:
      name: 従量
      basic:
        by_ampere: {10: 286, 20: 572}
        per_kva: 290
        per_kw: 400
        first: {size: 10, price: 2200}
        per_contract: 100
        steps: [{up_to: 6, price: 1296}]
        power_factor: 85
        power_factor_flat: 0.05
        excess: 1.5
        by_demand: true
      block: {quantity: 15, price: 500}
      tiers: [{up_to: 120, amount: 2400}, {up_to_hours: 80, price: 20}, {price: {summer: 27, other: 26}}]
      minimum: 235
    banded:
      name: 時間帯別
      days_off: [sunday, 01-02]
      seasons: {summer: {from: 07-01, to: 09-30}}
      bands:
        - {name: 昼, days: working, hours: ["10:00-17:00"], seasons: [summer], price: 30}
        - {name: 夜, tiers: [{up_to: 90, price: 15}, {price: 17}]}
  transitional:
    - supplied_by: 2024-03-31
      first_obligation: {from: 2024-04-01, to: 2024-04-30}
      tax: {rate: 0.08, prices: included}
      adjustments: {per-unit: {kind: per_unit, price: 1.2, option: paper}, per-bill: null}
      contract_types: {tiered: {name: 従量, tiers: [{price: 19}]}}

gas:
  effective: 2024-04-01
  changeover: {by: days}
  tax: {rate: 0.1, prices: excluded}
  proration: {denominator: 30}
  adjustments:
    raw:
      <<: *common
      kind: raw_material
      weights: {lng: 0.9, lpg: 0.05, propane: 0.01, butane: 0.02}
      base_price: 50000
      cap: 80000
      coefficient: 0.081
  contract_types:
    heating:
      name: 暖房
      equipment: 300
      seasons: {winter: {from: 12-01, to: 04-30}}
      tables:
        - {name: A, up_to: 20, basic: 700, flow_basic: 1000, price: 150}
        - {name: B, up_to_hours: 25, basic: 1200, price: 125}
        - {name: C, season: winter, basic: 1300, price: 110}
