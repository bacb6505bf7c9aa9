# A sample, printed in standard wording.
format: 1
terms: kansai-time-of-use
name: 関西電力 はぴeタイム（例）
commodity: electricity
area: kansai
providers:
  - {code: kepco, name: 関西電力株式会社}
revisions:
  - effective: 2022-07-01
    reason: 2022年7月1日実施の単価
    assumed: 電化割引は省略。
    tax: {rate: 0.10, prices: included}
    adjustments:
      fuel:
        kind: fuel
        weights: {crude: 0.0140, lng: 0.3483, coal: 0.7227}
        base_price: 27100
        base_unit_price: 0.165
      subsidy: {kind: subsidy, series: subsidy_low}
      levy: {kind: levy}
    contract_types:
      hapi-e:
        name: はぴeタイム
        basic: {first: {size: 10, price: 2200}, per_kw: 396}
        days_off: [saturday, sunday, national, 01-02, 01-03, 04-30, 05-01, 05-02, 12-30, 12-31]
        seasons: {summer: {from: 07-01, to: 09-30}}
        bands:
          - {name: デイタイム, days: working, hours: ["10:00-17:00"], price: {summer: 28.96, other: 26.33}}
          - {name: リビングタイム, hours: ["07:00-23:00"], price: 22.89}
          - {name: ナイトタイム, price: 15.20}
