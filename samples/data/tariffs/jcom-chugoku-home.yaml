# A sample. The clauses are Yakkan's own wording, not the company's; see each `assumed` note.
format: 1
terms: jcom-chugoku-home
name: J:COM 電力 家庭用コース 契約約款（中国電力エリア）
commodity: electricity
area: chugoku
providers:
  - {code: cablenet-shimonoseki, name: 株式会社ケーブルネット下関}
revisions:
  - effective: 2019-11-01
    reason: 上限撤廃前の内容（従量メニューは上限あり、オール電化向けは上限なし）
    assumed: >-
      実施日は仮置き。係数と基準単価は中国電力エリアの公表値、料金表は中国電力
      従量電灯A・B（2014年4月）で代用。オール電化向けの料金は説明用の仮の値。グリーンメニューの名称は仮置きで、料金は対応するメニューと同じとした。オール電化向けは各1種で代表させた。
    tax: {rate: 0.10, prices: included}
    adjustments:
      fuel: &uncapped
        kind: fuel
        weights: {crude: 0.1543, lng: 0.1322, coal: 0.9761}
        base_price: 26000
        base_unit_price: 0.245
        block_base_unit_price: 3.680
        only: [all-electric, green-all-electric]
      capped-fuel:
        <<: *uncapped
        cap: 39000
        only: [a, b, green-a, green-b]
      subsidy: {kind: subsidy, series: subsidy_low}
      levy: {kind: levy}
    contract_types:
      a: &plan-a
        name: 従量A
        block: {quantity: 15, price: 330.26}
        tiers:
          - {up_to: 120, price: 20.34}
          - {up_to: 300, price: 26.90}
          - {price: 28.98}
      b: &plan-b
        name: 従量B
        basic: {per_kva: 399.60}
        tiers:
          - {up_to: 120, price: 17.70}
          - {up_to: 300, price: 23.68}
          - {price: 25.52}
      all-electric: &plan-all-electric
        name: オール電化向け
        basic: {per_kva: 200}
        tiers:
          - {price: 22.00}
      green-a:
        <<: *plan-a
        name: グリーン従量A
      green-b:
        <<: *plan-b
        name: グリーン従量B
      green-all-electric:
        <<: *plan-all-electric
        name: グリーンオール電化向け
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
            (イ) {a.name}、{b.name}、{green-a.name}、{green-b.name}の場合
              イ 平均燃料価格が{capped-fuel.base_price}より低いとき
                差し引く単価＝（{capped-fuel.base_price}－平均燃料価格）×{(}基準単価{/}1,000{)}
              ロ 平均燃料価格が{capped-fuel.base_price}より高く、{capped-fuel.cap}以下のとき
                加える単価＝（平均燃料価格－{capped-fuel.base_price}）×{(}基準単価{/}1,000{)}
              ハ 平均燃料価格が{capped-fuel.cap}より高いとき
                加える単価＝（{capped-fuel.cap}－{capped-fuel.base_price}）×{(}基準単価{/}1,000{)}
            (ロ) {all-electric.name}、{green-all-electric.name}の場合
              平均燃料価格が{fuel.base_price}より低いときも高いときも、上限を設けずに(イ)と同じ式で求めます。
          (3) 基準単価
            平均燃料価格が1,000円動くごとの調整の幅を、基準単価として次のように定めます。
            イ 最低料金のある契約種別
              | 最初の{a.block.quantity}キロワット時まで（1契約につき） | {fuel.block_base_unit_price} |
              | これをこえる1キロワット時につき | {fuel.base_unit_price} |
            ロ その他の契約種別
              | 1キロワット時につき | {fuel.base_unit_price} |
          (4) 燃料費調整額
            その月の使用電力量に(2)の単価を掛けた額を、料金に加え、または料金から差し引きます。

  - effective: 2022-10-01
    changeover: {by: billing_month, first_month: 2022-11}
    reason: 平均燃料価格の上限（39,000円）を撤廃
    assumed: 係数と基準単価は中国電力エリアの公表値、料金表は中国電力のもので代用。オール電化向けの料金は説明用の仮の値。グリーンメニューの名称は仮置きで、料金は対応するメニューと同じとした。オール電化向けは各1種で代表させた。
    source: https://cs.myjcom.jp/knowledgeDetail?an=003829224
    adjustments:
      fuel:
        <<: *uncapped
        only: [a, b, green-a, green-b, all-electric, green-all-electric]
      capped-fuel: null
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
            イ 最低料金のある契約種別
              | 最初の{a.block.quantity}キロワット時まで（1契約につき） | {fuel.block_base_unit_price} |
              | これをこえる1キロワット時につき | {fuel.base_unit_price} |
            ロ その他の契約種別
              | 1キロワット時につき | {fuel.base_unit_price} |
          (4) 燃料費調整額
            その月の使用電力量に(2)の単価を掛けた額を、料金に加え、または料金から差し引きます。
