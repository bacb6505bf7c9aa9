# A sample. The clauses are Yakkan's own wording, not the company's; see each `assumed` note.
format: 1
terms: jcom-tokyo-common
name: J:COM 電力 共用部コース 契約約款（東京電力エリア）
commodity: electricity
area: tokyo
providers:
  - {code: jcom-tokyo, name: 株式会社ジェイコム東京}
  - {code: jcom-saitama, name: 株式会社ジェイコム埼玉・東日本, note: 仙台局を除く}
  - {code: jcom-shonan, name: 株式会社ジェイコム湘南・神奈川}
  - {code: tsuchiura-cable, name: 土浦ケーブルテレビ株式会社}
  - {code: jcom-chiba, name: 株式会社ジェイコム千葉}
revisions:
  - effective: 2022-10-01
    reason: 燃料費調整の見直し前の内容
    assumed: 実施日は仮置き。料金表は東京電力 従量電灯B（2019年10月）で代用。
    tax: {rate: 0.10, prices: included}
    adjustments:
      fuel:
        kind: fuel
        weights: {crude: 0.1970, lng: 0.4435, coal: 0.2512}
        base_price: 44200
        base_unit_price: 0.232
      subsidy: {kind: subsidy, series: subsidy_low}
      levy: {kind: levy}
    contract_types:
      b:
        name: 従量B
        basic:
          by_ampere: {10: 286, 15: 429, 20: 572, 30: 858, 40: 1144, 50: 1430, 60: 1716}
        tiers: &tiers
          - {up_to: 120, price: 19.88}
          - {up_to: 300, price: 26.48}
          - {price: 30.57}
        minimum: 235.84
      c:
        name: 従量C
        basic: {per_kva: 286}
        tiers: *tiers
    clauses:
      fuel:
        number: 別表2
        title: 燃料費調整
        text: |
          (1) 平均燃料価格
            貿易統計から求めた3種の燃料の平均価格を、次の式で原油1キロリットル相当の価格にまとめたものを、平均燃料価格といいます。
            平均燃料価格＝原油価格×α＋液化天然ガス価格×β＋石炭価格×γ
              α＝{fuel.weights.crude}
              β＝{fuel.weights.lng}
              γ＝{fuel.weights.coal}
            原油は1キロリットル当たり、ほかは1トン当たりの価格を1円単位に四捨五入して用い、式の結果は100円単位に四捨五入します。
            各月分の料金には、その{fuel.window_lag}か月前の月までの{fuel.window_months}か月間の価格を用います。
          (2) 燃料費調整単価
            単価は次の式で求め、1銭未満を四捨五入します。
            イ 平均燃料価格が{fuel.base_price}より低いとき
              差し引く単価＝（{fuel.base_price}－平均燃料価格）×{(}基準単価{/}1,000{)}
            ロ 平均燃料価格が{fuel.base_price}より高いとき
              加える単価＝（平均燃料価格－{fuel.base_price}）×{(}基準単価{/}1,000{)}
          (3) 基準単価
            平均燃料価格が1,000円動くごとの調整の幅を、基準単価として次のように定めます。
            | 1キロワット時につき | {fuel.base_unit_price} |
          (4) 燃料費調整額
            その月の使用電力量に(2)の単価を掛けた額を、料金に加え、または料金から差し引きます。

  - effective: 2023-04-01
    changeover: {by: billing_month, first_month: 2023-05}
    reason: 燃料費調整の係数と基準を改め、電源調達調整を新設
    assumed: 実施日は推定。電源調達調整額は税込で加算するものとした。料金表は東京電力のもので代用。
    source: https://cc-www.jcom.co.jp/service/electricity/price/fuelcost
    adjustments:
      fuel:
        kind: fuel
        weights: {crude: 0.0000, lng: 0.3780, coal: 0.0000}
        base_price: 54000
        base_unit_price: 0.142
      procurement: {kind: per_unit, name: 電源調達調整, price: 21.36}
    clauses:
      procurement:
        number: 別表10
        title: 電源調達調整
        text: |
          (1) 単価
            | 1キロワット時につき | {procurement.price} |
          (2) 電源調達調整額
            その月の使用電力量の全量に(1)の単価を掛けた額を、料金に加えます。
