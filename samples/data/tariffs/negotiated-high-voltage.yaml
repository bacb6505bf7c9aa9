# A sample, printed in standard wording.
format: 1
terms: negotiated-high-voltage
name: 高圧電力 相対契約約款（例）
commodity: electricity
area: tokyo
providers:
  - {code: sample-power, name: 小売電気事業者（例）, registration_number: T0000000000000}
revisions:
  - effective: 2023-04-01
    reason: 制定
    assumed: すべて説明用の仮の値。
    tax: {rate: 0.10, prices: included}
    values:
      basic: {name: 基本料金単価, unit: 円/kW}
      energy: {name: 電力量料金単価, unit: 円/kWh}
    adjustments:
      subsidy: {kind: subsidy, series: subsidy_high}
      levy: {kind: levy}
    contract_types:
      agreed:
        name: 高圧電力（協議制）
        basic: {per_kw: contract.basic, power_factor: 85, excess: 1.5}
        tiers: [{price: contract.energy}]
