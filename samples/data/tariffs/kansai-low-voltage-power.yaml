# A sample, printed in standard wording.
format: 1
terms: kansai-low-voltage-power
name: 低圧電力 供給約款（例）
commodity: electricity
area: kansai
providers:
  - {code: sample-power, name: 小売電気事業者（例）, registration_number: T0000000000000}
revisions:
  - effective: 2023-04-01
    reason: 制定
    assumed: 実施日は仮置き。料金表は関西電力 低圧電力の公表単価、燃料費調整は同社の低圧の算式（上限なし）で代用。
    source: https://kepco.jp/ryokin/seido/2020/202002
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
      power:
        name: 低圧電力
        basic: {per_kw: 1100.84}
        seasons: {summer: {from: 07-01, to: 09-30}}
        tiers:
          - {price: {summer: 14.43, other: 12.95}}
