# A sample, printed in standard wording.
format: 1
terms: household-gas
name: 家庭用ガス供給約款（例）
commodity: gas
area: {code: sample-gas, name: 都市ガス供給区域（例）}
providers:
  - {code: sample-gas, name: 都市ガス事業者（例）}
revisions:
  - effective: 2023-10-01
    reason: 制定
    assumed: >-
      実施日は仮置き。料金表と割引は東京ガスの一般契約・暖らんぷらんの公表値で代用。
      原料費調整の係数と基準平均原料価格は仮の値（同社の2024年6月の単位料金と一致する）。
    source: https://reception.tokyo-gas.co.jp/ryokin/?tik=6
    tax: {rate: 0.10, prices: included}
    adjustments:
      raw-material:
        kind: raw_material
        weights: {lng: 0.9206, lpg: 0.0405}
        base_price: 54870
        coefficient: 0.078
      subsidy: {kind: subsidy, series: subsidy_gas}
      heating-discount:
        kind: discount
        name: 床暖房割引
        only: [heating]
        rate: 0.03
        cap: 2619
        at_zero_use: none
    contract_types:
      general:
        name: 一般契約
        tables:
          - &a {name: A, up_to: 24, basic: 759.00, price: 147.23}
          - &b {name: B, up_to: 500, basic: 1296.10, price: 125.68}
          - &c {name: C, basic: 7612.30, price: 113.06}
      heating:
        name: 床暖房契約
        seasons: {winter: {from: 12-01, to: 04-30}}
        tables:
          - *a
          - *b
          - *c
          - {name: A, season: winter, up_to: 20, basic: 759.00, price: 147.23}
          - {name: B, season: winter, up_to: 79, basic: 1267.20, price: 122.33}
          - {name: C, season: winter, basic: 1668.92, price: 117.28}
