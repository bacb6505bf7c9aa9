# Real plans, each with one bill. Figures are from excerpts of the public pages named; `assumed` says
# what is not. Unless a total is marked as published, it is our own arithmetic from those figures.
# A bill is for 2023-05-10 to 06-09, with prices that include 10% tax, unless it says otherwise.

high voltage at negotiated prices:
  source: https://lawinsider.com/zh/clause/電気料金
  assumed: the negotiated prices
  revision: {values: {basic: {name: 基本料金単価}, energy: {name: 電力量料金単価}}}
  plan: {basic: {per_kw: contract.basic, power_factor: 85}, tiers: [{price: contract.energy}]}
  bill: {size: 200kW, quantity: 50000, power_factor: 95, values: {basic: 1800, energy: 17.5}}
  lines: basic 324000, energy 875000

関西電力 高圧予備電力AS:
  source: https://biz.kepco.jp/elec/menu/500kw_less/
  assumed: the main contract's prices
  revision:
    values: {reserve: {name: 予備電力, unit: kW}}
    adjustments: {reserve: {kind: per_value, value: reserve, price: 75.90}}
  plan: {basic: {per_kw: 1000}, tiers: [{price: 15}]}
  bill: {size: 300kW, quantity: 1000, values: {reserve: 300}}
  lines: basic 300000, energy 15000, per_value 22770

沖縄電力 時間帯別電灯:
  source: https://www.okiden.co.jp/individual/price-menu/time/ritou.html
  assumed: the energy price
  revision:
    values: {five: {name: 5時間通電機器, unit: kW, default: 0}, controlled: {name: 通電制御型機器, unit: kW, default: 0}}
    adjustments:
      five: {kind: per_value, value: five, price: -220}
      controlled: {kind: per_value, value: controlled, price: -165}
  plan: {basic: {per_contract: 926.08}, tiers: [{price: 30}]}
  bill: {quantity: 100, values: {controlled: 4}}
  lines: basic 926.08, energy 3000, per_value -660, rounding -0.08

小松ガス 時間帯別B:
  source: http://komatsu-gas.lolipop.jp/price/?p=1233
  assumed: that the day and night volumes are contracted ones
  commodity: gas
  revision:
    values: {day: {name: 契約昼間使用量, unit: m³}, night: {name: 契約夜間使用量, unit: m³}}
    adjustments:
      day: {kind: per_value, value: day, price: 16.65}
      night: {kind: per_value, value: night, price: 5.44}
  plan: {tables: [{name: B, basic: 88560, flow_basic: 1533.60, price: 83.95}]}
  bill: {size: 50m3/h, quantity: 12000, values: {day: 10000, night: 2000}}
  lines: basic 88560, flow_basic 76680, energy 1007400, per_value 166500, per_value 10880

関西電力 公衆街路灯A, 2015:
  source: https://enepi.jp/articles/120
  assumed: the fuel adjustment of a lamp
  revision:
    values: {to-20w: {name: 20Wまでの電灯, unit: 灯, default: 0}, to-40w: {name: 40Wまでの電灯, unit: 灯, default: 0}}
    adjustments:
      lamps-20: {kind: per_value, value: to-20w, price: 118.83}
      lamps-40: {kind: per_value, value: to-40w, price: 205.25}
      fuel-20: {kind: published, series: fuel-20w, value: to-20w}
  plan: {basic: {per_contract: 68.04}}
  prices: {fuel-20w: -3.10}
  bill: {values: {to-20w: 2, to-40w: 1}}
  lines: basic 68.04, per_value 237.66, per_value 205.25, published -6.20, rounding -0.75

東京電力 深夜電力A:
  source: https://enepi.jp/articles/95
  plan: {basic: {per_contract: 1446.24}}
  bill: {}
  lines: basic 1446.24, rounding -0.24

Looop スマートタイムONE:
  source: https://looop-denki.com/pr/smarttimeone/
  assumed: the loss rate, the rounding, the spot prices and the wheeling charge
  revision:
    adjustments:
      spot: {kind: spot, area: tokyo, loss_rate: 0.069, price_rounding: cut}
      wheeling: {kind: per_unit, price: 9.78}
  plan: {}
  spot: {day: 15, night: 9}
  bill: {watt_hours: 250}
  lines: spot 5492.89, per_unit 3638.16, rounding -0.05 # 217 kWh at 17.72, and 155 at 10.63

リボンエナジー:
  source: https://room-match.jp/futures/new-electricity/electricity-cost-calculation-method
  assumed: the loss rate and the spot prices
  revision:
    adjustments:
      spot: {kind: spot, area: tokyo, loss_rate: 0.069}
      pet: {kind: per_unit, option: pet, price: -0.55}
      solar: {kind: per_unit, option: solar, price: -0.55}
  plan: {}
  spot: {day: 10, night: 10}
  bill: {watt_hours: 250, options: [pet]}
  lines: spot 4395.27, per_unit -204.60, rounding -0.67

楽天でんき S:
  source: https://enechange.jp/specials/rakuten-energy-expensive
  assumed: the coefficient, the spot prices and the energy price
  revision:
    adjustments: {market: {kind: market, area: tokyo, base_price: 7, upper_base_price: 13, cap: 30, coefficient: 1.1}}
  plan: {tiers: [{price: 30}]}
  spot: {day: 35, night: 35}
  bill: {quantity: 100}
  lines: energy 3000, market 1870

シン・エナジー, whose unit price of 1.22 is published:
  source: https://symenergy.dga.jp/faq_detail.html?id=2183&page=1
  assumed: the energy price
  revision:
    adjustments: {market: {kind: market, area: tokyo, base_price: 11.60, loss_rate: 0.069, coefficient: 1.1}}
  plan: {tiers: [{price: 30}]}
  spot: {day: 12.63, night: 12.63}
  bill: {quantity: 100}
  lines: energy 3000, market 122

ハルエネ:
  source: https://haluene.co.jp/power-procurement
  assumed: the spot prices and the energy price
  revision:
    adjustments: {market: {kind: market, area: tokyo, base_price: 6, upper_base_price: 10, multiplier: 1.2, coefficient: 1.1}}
  plan: {tiers: [{price: 30}]}
  spot: {day: 10, night: 10}
  bill: {quantity: 100}
  lines: energy 3000, market 220

東京電力 高圧 ベーシックプラン:
  source: https://www4.tepco.co.jp/ep/corporate/plan_h/minaoshi_2025plan.html
  assumed: the coefficients, the bands, their prices and the spot prices
  revision:
    adjustments:
      market:
        {kind: market, area: tokyo, per_band: true, base_price: 11.60, coefficient: 0.397,
         monthly_coefficients: {7: 0.492, 8: 0.492, 9: 0.492, 12: 0.474, 1: 0.474, 2: 0.474}}
  plan: {bands: [{name: 昼間, hours: ["08:00-22:00"], price: 20}, {name: 夜間, price: 15}]}
  spot: {day: 15, night: 9}
  bill: {from: 2023-06-10, to: 2023-07-09, watt_hours: 1000}
  lines: energy 16800, energy 9000, market 1402.80, market -768, rounding -0.80

a plan by demand, after a switch:
  source: https://paperzz.com/doc/5898317/
  assumed: the prices
  plan: {basic: {per_kw: 2000, by_demand: true, needs_history: true}, tiers: [{price: 15}]}
  bill: {since: 2023-05-10, quantity: 1000, demand: 90, history: {2022-06: 150, 2022-08: 120}}
  lines: basic 240000, energy 15000

協議制, with 契約超過金:
  source: https://lawinsider.com/zh/clause/契約超過金
  assumed: the prices
  plan: {basic: {per_kw: 1800, power_factor: 85, excess: 1.5}, tiers: [{price: 15}]}
  bill: {size: 600kW, quantity: 1000, demand: 650, power_factor: 95}
  lines: basic 972000, energy 15000, excess 121500

中部電力ミライズ 自家発補給, in a month without use:
  source: &standby https://miraiz.chuden.co.jp/business/electric/menu/factory/hi_under/replenishment/index.html
  plan: &standby-plan
    basic: {per_kw: 1480.55, at_zero_use: 0.2}
    seasons: {summer: {from: 07-01, to: 09-30}}
    bands:
      - {name: 定期検査, days: declared, price: {summer: 22.66, other: 21.35}}
      - {name: その他, price: {summer: 26.29, other: 24.64}}
  bill: {size: 100kW, bands: {定期検査: 0, その他: 0}}
  lines: basic 29611

中部電力ミライズ 自家発補給, with an inspection:
  source: *standby
  plan: *standby-plan
  bill: {size: 100kW, bands: {定期検査: 1000, その他: 500}}
  lines: basic 148055, energy 21350, energy 12320

低圧電力, 2020:
  source: https://npc-plan.biz/simulation/elect-price/low-voltage.html
  assumed: the prices
  plan: {basic: {per_kw: 1000, power_factor: 85, power_factor_flat: 0.05}, tiers: [{price: 15}]}
  bill: {size: 10kW, quantity: 100, power_factor: 100}
  lines: basic 9500, energy 1500

東京電力 プレミアムS, within its flat sum:
  source: &premium https://selectra.jp/energy/kaisha/tepco/premium
  assumed: that the levy follows the real kWh
  revision: {adjustments: {levy: {kind: levy}}}
  plan: &premium-plan {tiers: [{up_to: 400, amount: 13847.63}, {price: 39.50}]}
  prices: {levy: 1.40}
  bill: {quantity: 300}
  lines: energy 13847.63, rounding -0.63, levy 420

東京電力 プレミアムS, for half a month:
  source: *premium
  assumed: that the flat sum is prorated
  plan: *premium-plan
  bill: {since: 2023-06-01, from: 2023-06-01, to: 2023-06-15, quantity: 250}
  lines: energy 6923.81, energy 1975, rounding -0.81

グリーンオクトパス:
  source: none found
  assumed: every figure
  plan: {basic: {by_ampere: {30: 29.10}, per_day: true}, tiers: [{price: 20}]}
  bill: {size: 30A, quantity: 100}
  lines: basic 902.10, energy 2000, rounding -0.10

東京電力 電化上手, read from registers:
  source: https://enepi.jp/articles/93
  assumed: the energy prices
  plan:
    basic: {steps: [{up_to: 6, price: 1296}, {up_to: 10, price: 2160}], per_kva: 280.80}
    seasons: {summer: {from: 07-01, to: 09-30}}
    bands:
      - {name: 昼間, hours: ["10:00-17:00"], price: {summer: 39, other: 32}}
      - {name: 夜間, price: 12}
  bill: {from: 2023-06-16, to: 2023-07-15, size: 12kVA, bands: {昼間: 100, 夜間: 400}}
  lines: basic 2721.60, energy 1600, energy 1950, energy 4800, rounding -0.60

a 動力 plan whose first tier follows its size:
  source: none found
  assumed: every figure
  plan: {basic: {per_kw: 1000}, tiers: [{up_to_hours: 100, price: 16}, {price: 20}]}
  bill: {size: 10kW, quantity: 1500}
  lines: basic 10000, energy 16000, energy 10000

京葉ガス 業務用稼働率別:
  source: https://expydoc.com/doc/10143301/
  assumed: the prices
  commodity: gas
  plan:
    tables:
      - {name: A, up_to_hours: 20, basic: 1000, price: 150}
      - {name: B, up_to_hours: 25, basic: 1000, price: 140}
      - {name: C, basic: 1000, price: 130}
  bill: {size: 50m3/h, quantity: 1200}
  lines: basic 1000, energy 168000

出水ガス セット割:
  source: https://izumigas.co.jp/gas/basis
  assumed: the prices
  commodity: gas
  revision:
    adjustments:
      set: {kind: discount, by_use: [{up_to: 15, rate: 0.005}, {up_to: 122, rate: 0.015}, {rate: 0.03}]}
  plan: {tables: [{name: A, basic: 1000, price: 200}]}
  bill: {quantity: 30}
  lines: basic 1000, energy 6000, discount -105

a 卒FIT buy-back:
  source: https://home.osakagas.co.jp/sp/search_buy/enefarm/about/purchas.html
  assumed: the prices
  revision: {adjustments: {solar: {kind: buy_back, price: 8.5}}}
  plan: {tiers: [{price: 33}]}
  bill: {quantity: 100, exported: 123}
  lines: energy 3300, buy_back -1045
  tax: 300

LP gas, published as 11,075 yen:
  source: https://sugai-gas.com/lpgas_price.html
  commodity: gas
  revision: {tax: &excluded {rate: 0.1, prices: excluded}, rounding: {tax: round}}
  plan: {basic: {per_contract: 2000}, tiers: [{up_to: 10, price: 674}, {price: 664}]}
  bill: {quantity: 12}
  lines: basic 2000, energy 6740, energy 1328, equipment 0, tax 1007
  tax: 1007

LP gas, published as 9,468 yen:
  source: http://itanen.com/lpgas-price
  commodity: gas
  revision: {rounding: {lines: round}}
  plan: {basic: {per_contract: 2200}, tiers: [{up_to: 4.7, price: 913}, {price: 902}]}
  bill: {quantity: 8.0}
  lines: basic 2200, energy 4291, energy 2977, equipment 0

LP gas, published as 6,182 yen:
  source: http://shimizu-jusetsu.co.jp/price/price.html
  commodity: gas
  revision: {tax: *excluded}
  plan: {basic: {per_contract: 2100}, tiers: [{up_to: 5, price: 640.51}, {price: 635.75}]}
  bill: {quantity: 5.5}
  lines: basic 2100, energy 3202.55, energy 317.875, equipment 0, rounding -0.425, tax 562

auでんき, whose subsidy of 4.10 is published:
  source: https://www.kddi.com/osaka-eco-denki/charge
  assumed: the energy price
  revision: {tax: *excluded, rounding: {subsidy: up}, adjustments: {subsidy: {kind: subsidy, series: subsidy}}}
  plan: {tiers: [{price: 30}]}
  prices: {subsidy: 4.50}
  bill: {quantity: 100}
  lines: energy 3000, subsidy -410, tax 259

a gas period that the company made long:
  source: http://imarigas.co.jp/charge.html
  assumed: the prices
  commodity: gas
  revision: {proration: {company_delay: spared}}
  plan: &gas {tables: [{name: A, up_to: 20, basic: 900, price: 200}, {name: B, basic: 1500, price: 170}]}
  bill: {to: 2023-06-16, quantity: 22, delayed: true}
  lines: basic 1500, energy 3740

a gas revision in mid-period that cuts the old part's volume, and each part's charge:
  source: http://irumagas.co.jp/soumu/45mjneppen.htm
  assumed: the prices
  commodity: gas
  revision: {proration: {split_use: cut_old, split_charge: cut_each}}
  plan: *gas
  revised: 2023-06-01 # 22 days and 9: 14.9 m³ and 6.1
  bill: {quantity: 21}
  lines: basic 1064.51, energy 2380, rounding -0.51, basic 435.48, energy 1190, rounding -0.48

入間ガス, which cuts the new part's volume and picks a table for each:
  source: http://irumagas.co.jp/soumu/45mjneppen.htm
  assumed: the prices
  commodity: gas
  revision: {proration: {split_use: cut_new, split_table: each}}
  plan: *gas
  revised: 2023-06-01 # 14.2 m³ and 5.8
  bill: {quantity: 20}
  lines: basic 1064.51, energy 2550, basic 261.29, energy 1000, rounding -0.80

ENEOSでんき, which does not prorate a first period of nearly a month:
  source: https://www.faq.eneos.co.jp/faq/show/7094
  assumed: the rule at a move, and the prices
  revision: {proration: {tolerance: 4, at_move: as_regular}}
  plan: &plain {basic: {per_contract: 1800}, tiers: [{price: 20}]}
  bill: {since: 2023-05-14, from: 2023-05-14, quantity: 100}
  lines: basic 1800, energy 2000

iGrid, which divides each part by its own calendar month:
  source: https://igridsupport.zendesk.com/hc/ja/articles/24929016114073
  assumed: the prices
  revision: {proration: {split_days: calendar_month}}
  plan: *plain
  revised: 2023-06-01
  bill: {quantity: 31}
  lines: basic 1277.41, energy 440, basic 540, energy 180, rounding -0.41

a split that loses no sen of an unchanged basic charge:
  source: none needed
  assumed: the prices
  plan: *plain
  revised: 2023-06-01
  bill: {quantity: 31}
  lines: basic 1277.41, energy 440, basic 522.59, energy 180
