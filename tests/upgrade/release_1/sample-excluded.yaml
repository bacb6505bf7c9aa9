format: 1
terms: sample-excluded
name: 見本 電気需給約款（税抜）
commodity: electricity
area: tokyo
providers:
  - {code: sample-options, name: 見本電力}
revisions:
  - effective: 2022-10-01
    reason: 制定
    tax: {rate: 0.10, prices: excluded}
    adjustments:
      subsidy: {kind: subsidy, series: subsidy_low}
      levy: {kind: levy}
    contract_types:
      b:
        name: 従量B
        basic: {by_ampere: {30: 780}}
        tiers: [{up_to: 120, price: 18.07}, {price: 24.07}]
