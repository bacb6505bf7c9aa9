# A sample, printed in standard wording. `business` is billed from the sample prices alone;
# `market-linked` is held until JEPX's spot prices are imported.
format: 1
terms: kyushu-high-voltage
name: 高圧電力 供給約款（例）
commodity: electricity
area: kyushu
providers:
  - {code: sample-power, name: 小売電気事業者（例）, registration_number: T0000000000000}
revisions:
  - effective: 2023-04-01
    reason: 制定
    assumed: >-
      実施日、料金表、基準力率および離島ユニバーサルサービス調整は説明用の仮の値。
      燃料費調整は九州電力の高圧の算式（2015年）、市場価格調整の基準価格と係数は関西電力の公表値で代用し、期間と時間帯は仮置き。
    source: https://www.kyuden.co.jp/press/2015/h150428b-1.html
    tax: {rate: 0.10, prices: included}
    adjustments:
      fuel:
        kind: fuel
        weights: {crude: 0.1490, lng: 0.2575, coal: 0.7179}
        base_price: 33500
        base_unit_price: 0.166
      island:
        kind: fuel
        name: 離島ユニバーサルサービス調整
        weights: {crude: 1}
        base_price: 79300
        cap: 119000
        base_unit_price: 0.003
      market:
        kind: market
        only: [market-linked]
        area: kyushu
        base_price: 10.82
        coefficient: 0.292
        daytime_weight: 0.2830
      subsidy: {kind: subsidy, series: subsidy_high}
      levy: {kind: levy}
    contract_types:
      business: &business
        name: 業務用電力
        basic: {per_kw: 2000, by_demand: true, power_factor: 85}
        seasons: {summer: {from: 07-01, to: 09-30}}
        tiers:
          - {price: {summer: 15.00, other: 14.00}}
      market-linked:
        <<: *business
        name: 市場連動型電力
        tiers:
          - {price: {summer: 14.50, other: 13.50}}

  - effective: 2025-04-01
    changeover: {by: billing_month, first_month: 2025-05}
    reason: 容量拠出金相当額を新設
    assumed: >-
      実施日、料金表、基準力率、離島ユニバーサルサービス調整および容量拠出金相当額は説明用の仮の値。
      燃料費調整は九州電力の高圧の算式（2015年）、市場価格調整の基準価格と係数は関西電力の公表値で代用し、期間と時間帯は仮置き。
    adjustments:
      capacity: {kind: capacity, per: kw, price: 150}
