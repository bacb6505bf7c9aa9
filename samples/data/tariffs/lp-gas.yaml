# A sample, printed in standard wording.
format: 1
terms: lp-gas
name: LPガス 供給約款（例）
commodity: gas
area: {code: sample-lp, name: LPガス供給区域（例）}
providers:
  - {code: sample-lp, name: LPガス販売事業者（例）, registration_number: T0000000000000}
revisions:
  - effective: 2023-04-01
    reason: 制定
    assumed: 実施日と、20立方メートルをこえる分の単価は説明用の仮の値。
    source: https://sugai-gas.com/lpgas_price.html
    tax: {rate: 0.10, prices: excluded}
    rounding: {tax: round}
    contract_types:
      standard:
        name: 一般家庭用
        basic: {per_contract: 2000}
        tiers: [{up_to: 10, price: 674}, {up_to: 20, price: 664}, {price: 654}]
        equipment: 0
