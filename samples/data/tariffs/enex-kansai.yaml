# A sample. The clauses are Yakkan's own wording, not the company's; see each `assumed` note.
format: 1
terms: enex-kansai
name: 電気需給約款（関西電力エリア版）
commodity: electricity
area: kansai
providers:
  - {code: enex-life, name: 株式会社エネクスライフサービス}
revisions:
  - effective: 2017-08-01
    reason: 上限設定前の内容
    assumed: 実施日は仮置き。料金表は関西電力 従量電灯A（2017年8月）で代用。
    tax: {rate: 0.08, prices: included}
    adjustments:
      fuel: &fuel
        kind: fuel
        weights: {crude: 0.0332, lng: 0.3786, coal: 0.6231}
        base_price: 25500
        base_unit_price: 0.195
        block_base_unit_price: 2.932
      levy: {kind: levy}
    contract_types:
      a:
        name: 従量A
        block: {quantity: 15, price: 327.65}
        tiers:
          - {up_to: 120, price: 19.76}
          - {up_to: 300, price: 26.19}
          - {price: 29.94}
    clauses:
      fuel:
        number: 別紙4
        title: 燃料費調整
        text: |
          1. 平均燃料価格
            貿易統計による原油、液化天然ガスおよび石炭の平均価格（1円単位）に、別表の係数α、β、γをそれぞれ掛けて合計し、100円単位に四捨五入します。
            各月分の料金には、その{fuel.window_lag}か月前の月までの{fuel.window_months}か月間の価格を用います。
          2. 燃料費調整単価
            単価は税込とし、次の式で求めて1銭未満を四捨五入します。式のXは別表の値です。
            (a) 平均燃料価格がX円より低いとき
              差し引く単価＝（X円－平均燃料価格）×{(}基準単価{/}1,000{)}
            (b) 平均燃料価格がX円より高いとき
              加える単価＝（平均燃料価格－X円）×{(}基準単価{/}1,000{)}
          3. 燃料費調整額
            その月の使用電力量に2の単価を掛けた額を、料金に加え、または料金から差し引きます。
      fuel-figures:
        number: 別紙4 別表
        title: 単価の算出に用いる値
        text: |
          | 項目 | {<} | 値 |
          | 係数 | α（原油） | {fuel.weights.crude} |
          | {^} | β（液化天然ガス） | {fuel.weights.lng} |
          | {^} | γ（石炭） | {fuel.weights.coal} |
          | 燃料価格 | X（基準） | {fuel.base_price} |
          | 基準単価 | 最初の{a.block.quantity}キロワット時まで | {fuel.block_base_unit_price} |
          | {^} | これをこえる1キロワット時につき | {fuel.base_unit_price} |

  - effective: 2017-11-01
    reason: 平均燃料価格に上限（38,300円）を設定
    assumed: 2017年11月分の料金から適用するものとした。料金表は関西電力のもので代用。
    adjustments:
      fuel:
        <<: *fuel
        cap: 38300
    clauses:
      fuel:
        number: 別紙4
        title: 燃料費調整
        text: |
          1. 平均燃料価格
            貿易統計による原油、液化天然ガスおよび石炭の平均価格（1円単位）に、別表の係数α、β、γをそれぞれ掛けて合計し、100円単位に四捨五入します。
            各月分の料金には、その{fuel.window_lag}か月前の月までの{fuel.window_months}か月間の価格を用います。
          2. 燃料費調整単価
            単価は税込とし、次の式で求めて1銭未満を四捨五入します。式のX、Yは別表の値です。
            (a) 平均燃料価格がX円より低いとき
              差し引く単価＝（X円－平均燃料価格）×{(}基準単価{/}1,000{)}
            (b) 平均燃料価格がX円より高く、Y円以下のとき
              加える単価＝（平均燃料価格－X円）×{(}基準単価{/}1,000{)}
            (c) 平均燃料価格がY円より高いとき
              加える単価＝（Y円－X円）×{(}基準単価{/}1,000{)}
          3. 燃料費調整額
            その月の使用電力量に2の単価を掛けた額を、料金に加え、または料金から差し引きます。
      fuel-figures:
        number: 別紙4 別表
        title: 単価の算出に用いる値
        text: |
          | 項目 | {<} | 値 |
          | 係数 | α（原油） | {fuel.weights.crude} |
          | {^} | β（液化天然ガス） | {fuel.weights.lng} |
          | {^} | γ（石炭） | {fuel.weights.coal} |
          | 燃料価格 | X（基準） | {fuel.base_price} |
          | {^} | Y（上限） | {fuel.cap} |
          | 基準単価 | 最初の{a.block.quantity}キロワット時まで | {fuel.block_base_unit_price} |
          | {^} | これをこえる1キロワット時につき | {fuel.base_unit_price} |
