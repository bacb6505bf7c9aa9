# A sample, printed in standard wording.
format: 1
terms: market-linked-home
name: 市場連動プラン 需給約款（例）
commodity: electricity
area: tokyo
providers:
  - {code: sample-power, name: 小売電気事業者（例）, registration_number: T0000000000000}
revisions:
  - effective: 2023-04-01
    reason: 制定
    assumed: すべて説明用の仮の値。デモの市場価格も架空の値で、JEPXの実績ではない。
    tax: {rate: 0.10, prices: included}
    adjustments:
      spot: {kind: spot, area: tokyo, loss_rate: 0.069, price_rounding: cut}
      wheeling: {kind: per_unit, name: 託送料金相当額, price: 9.78}
      service: {kind: per_unit, name: サービス料, price: 5.50}
      subsidy: {kind: subsidy, series: subsidy_low}
      levy: {kind: levy}
    contract_types:
      market: {name: 市場連動プラン}
