# What the sample tariffs lack: options, and a revision that takes effect by days.
format: 1
terms: sample-options
name: 見本 電気需給約款
commodity: electricity
area: tokyo
providers:
  - {code: sample-options, name: 見本電力}
revisions:
  - effective: 2022-10-01
    reason: 制定
    tax: {rate: 0.10, prices: included}
    late_payment: {surcharge: 0.03}
    adjustments:
      paper: {kind: per_bill, name: 紙の請求書, option: paper, price: 220}
      set: {kind: discount, name: セット割引, option: set, rate: 0.005}
      long: {kind: tier_discount, name: 長期割引, option: long, rates: [0.01, 0.03]}
      capacity: {kind: capacity, per: kwh, price: 0.5}
      levy: {kind: levy}
    contract_types:
      b:
        name: 従量B
        basic: {by_ampere: {30: 858, 40: 1144}}
        tiers: [{up_to: 120, price: 19.88}, {price: 26.48}]
    clauses:
      paper: {number: 第1条, title: 請求書, text: "紙の請求書は1通につき{paper.price}とします。"}
  - effective: 2023-06-01
    reason: 料金の改定
    changeover: {by: days}
    contract_types:
      b:
        name: 従量B
        basic: {by_ampere: {30: 885.72, 40: 1180.96}}
        tiers: [{up_to: 120, price: 30}, {price: 36.60}]
