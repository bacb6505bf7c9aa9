# A sample. The clauses are Yakkan's own wording, not the company's; see each `assumed` note.
format: 1
terms: eco-boiler
name: 業務用エコボイラー契約選択約款
commodity: gas
area: {code: sample-gas, name: 都市ガス供給区域（例）}
providers:
  - {code: sample-gas, name: 都市ガス事業者（例）}
revisions:
  - effective: 2018-03-01
    reason: 2019年10月改定前の内容
    assumed: 料金表A・Bの境界は、両表の料金が等しくなる4,000立方メートルとした。遅収料金は早収料金の3%増しとした。
    tax: {rate: 0.08, prices: excluded}
    late_payment: {surcharge: 0.03}
    adjustments:
      raw-material: {kind: raw_material, weights: {lng: 1}, base_price: 56190, coefficient: 0.046}
      subsidy: {kind: subsidy, series: subsidy_gas}
    contract_types:
      standard:
        name: 業務用エコボイラー契約
        tables:
          - {name: A, up_to: 4000, basic: 5000, price: 93.35}
          - {name: B, basic: 20000, price: 89.60}
    clauses:
      raw-material:
        number: "8."
        style: 1. 題
        title: 単位料金の調整
        text: |
          (1) 早収料金は、別表の基準単位料金（税抜）を原料価格に応じて毎月調整した、調整単位料金で計算します。
            イ 平均原料価格が基準平均原料価格と同じか、それより高い月
              調整単位料金＝基準単位料金（税抜）＋{raw-material.coefficient}×{(}原料価格変動額{/}100円{)}
            ロ 平均原料価格が基準平均原料価格より低い月
              調整単位料金＝基準単位料金（税抜）－{raw-material.coefficient}×{(}原料価格変動額{/}100円{)}
            求めた額のうち、1銭に満たない部分は切り捨てます。
          (2) 式に用いる価格は、いずれも1トン当たりとし、次のように定めます。
            ① 基準平均原料価格　{raw-material.base_price}
            ② 平均原料価格　料金の月の{raw-material.window_lag}か月前の月までの{raw-material.window_months}か月間について、貿易統計から求めたLNGの平均価格を10円単位に四捨五入した額
            ③ 原料価格変動額　①と②の差から100円未満を切り捨てた額
      standard:
        number: 別表2
        title: 料金表の適用
        text: |
          その月の使用量が{standard.tables.A.up_to}立方メートルまでのときは料金表Aを、これをこえるときは料金表Bを用います。
          早収料金は、基本料金に、調整単位料金と使用量の積を加えた額です。
      table-a:
        number: 別表3
        title: 料金表A
        text: |
          (1) 基本料金
            | 1か月につき | {standard.tables.A.basic_with_tax}（税込）{//}{standard.tables.A.basic}（税抜） |
          (2) 基準単位料金
            | 1立方メートルにつき | {standard.tables.A.price_with_tax}（税込）{//}{standard.tables.A.price}（税抜） |
          (3) 調整単位料金
            税抜の基準単位料金を、8の定めによって毎月調整した額です。
      table-b:
        number: 別表4
        title: 料金表B
        text: |
          (1) 基本料金
            | 1か月につき | {standard.tables.B.basic_with_tax}（税込）{//}{standard.tables.B.basic}（税抜） |
          (2) 基準単位料金
            | 1立方メートルにつき | {standard.tables.B.price_with_tax}（税込）{//}{standard.tables.B.price}（税抜） |
          (3) 調整単位料金
            税抜の基準単位料金を、8の定めによって毎月調整した額です。

  - effective: 2019-10-01
    reason: 消費税率の引上げと、基準平均原料価格・調整係数の見直し
    tax: {rate: 0.10, prices: excluded}
    adjustments:
      raw-material: {kind: raw_material, weights: {lng: 1}, base_price: 53430, coefficient: 0.083}
    contract_types:
      standard:
        name: 業務用エコボイラー契約
        tables:
          - {name: A, up_to: 4000, basic: 5000, price: 91.11}
          - {name: B, basic: 20000, price: 87.36}
    transitional:
      - supplied_by: 2019-09-30
        first_obligation: {from: 2019-10-01, to: 2019-10-31}
        tax: {rate: 0.08, prices: excluded}
