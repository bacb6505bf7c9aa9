# A sample of a whole document. Its wording is Yakkan's own, and every figure is made up.
format: 1
terms: whole-gas
name: ガス小売供給約款（全文の例）
commodity: gas
area: {code: sample-gas, name: 都市ガス供給区域（例）}
providers:
  - {code: sample-gas, name: 都市ガス事業者（例）}
revisions:
  - effective: 2023-04-01
    reason: 制定
    assumed: 実施日、料金、係数および日数は、すべて説明用の架空の値。条文も見本で、法的な確認は受けていない。
    tax: {rate: 0.10, prices: included}
    adjustments:
      raw-material:
        kind: raw_material
        weights: {lng: 0.9500, lpg: 0.0500}
        base_price: 80000
        coefficient: 0.085
      subsidy: {kind: subsidy, series: subsidy_gas}
    contract_types:
      general:
        name: 一般契約
        tables:
          - {name: A, up_to: 20, basic: 800, price: 160.00}
          - {name: B, up_to: 100, basic: 1200, price: 140.00}
          - {name: C, basic: 2200, price: 130.00}
    layout: {article: 1. 題, chapter: 第1章 題, cite: caption, is_whole: true}
    clauses:
      preface:
        after: (start)
        kind: note
        title: はじめに
        text: |
          この約款は、Yakkanの動作を示すための見本です。事業者、料金および期日はすべて架空のもので、実際の契約には使えません。
      general-rules: {after: preface, kind: chapter, title: 総則}
      scope:
        after: general-rules
        title: 適用
        text: |
          この約款は、当社の供給区域で導管によりガスをお届けするときの、料金その他の取決めを定めます。
      amendment:
        after: scope
        title: 約款の変更
        text: |
          {#(1) may} 法令の改正や費用の大きな変動があったとき、当社は、民法第548条の4にもとづいてこの約款を改めることがあります。
          {#(1) notice} {@amendment.may|short}のときは、新しい内容と実施日を、書面または当社のウェブサイトで前もってお伝えします。
      definitions:
        after: amendment
        title: 用語
        text: |
          この約款で用いる言葉の意味は、次のとおりです。
          {#(1) pipe} 「内管」は、敷地の境界からガス栓までのガス管です。
          {#(1) appliance} 「ガス機器」は、こんろや給湯器など、ガスを燃やして使う器具です。
          {#(1) price} 「調整単位料金」は、{@raw-material}で毎月求める、1立方メートル当たりの料金です。
      tax:
        after: definitions
        title: 消費税等相当額
        text: |
          この約款の料金は、税率{tax.rate}の消費税および地方消費税を含みます。請求書に示す消費税等相当額は次の式で求め、1円未満を切り捨てます。
            消費税等相当額＝料金×{(}税率{/}1＋税率{)}
      contracting: {after: tax, kind: chapter, title: 契約}
      application:
        after: contracting
        title: 申込み
        text: |
          ガスの使用を希望される方は、この約款に同意のうえ、お名前、連絡先、使用場所および使い始めたい日をお知らせください。
      formation:
        after: application
        title: 契約の成立
        text: |
          契約は、{@application}を当社が承諾した日に、使用場所ごとに成立します。
      refusal:
        after: formation
        title: お引受けできない場合
        text: |
          導管の能力が足りないとき、安全を確かめられないとき、または過去の料金に未払いがあるときは、理由を示して申込みをお断りすることがあります。
      succession:
        after: refusal
        title: 契約の引継ぎ
        text: |
          相続や合併で契約を引き継いだ方は、当社に届け出てください。
      leaving:
        after: succession
        title: 解約
        text: |
          {#(1) customer} ガスの使用をやめるときは、その日を前もってお知らせください。契約は、その日に終わります。
          {#(1) company} {@suspension}の原因が解消されないときは、予告のうえ、当社から解約することがあります。
          {#(1) debts} {@leaving.customer|short}または{@leaving.company|short}で契約が終わっても、未払いの料金は残ります。
      works: {after: leaving, kind: chapter, title: 工事と検針}
      piping:
        after: works
        title: ガス工事
        text: |
          内管の工事は、当社または当社が認めた工事店が行います。費用は、見積りを示したうえで、お客さまにご負担いただきます。
      meter:
        after: piping
        title: ガスメーター
        text: |
          ガスメーターは当社の費用で取り付けます。その場所は、お客さまに無償で用意していただきます。
      reading:
        after: meter
        title: 検針
        text: |
          {#(1) regular} 検針は、当社が地域ごとに決めた日に、毎月行います。
          {#(1) extra} 次の日にも検針します。
            {#① start} ガスを使い始める日
            {#① end} {@leaving}で契約が終わる日
            {#① swap} ガスメーターを取り替える日
      volume:
        after: reading
        title: 使用量
        text: |
          {#(1) usual} 使用量は、今回と前回の検針で読んだ指示値の差です。
          {#(1) estimate} ご不在や故障で{@volume.usual|short}によれないときは、過去の使用量をもとに、お客さまと相談して決めます。
      volume-notice:
        after: volume
        title: 使用量のお知らせ
        text: |
          {@volume}で求めた値は、検針のたびにお伝えします。
      charges: {after: volume-notice, kind: chapter, title: 料金}
      period:
        after: charges
        title: 算定期間
        text: |
          料金は、前回の検針日の翌日から今回の検針日までを「1か月」として計算します。使い始めたときは、その日を期間の初日とします。
      calculation:
        after: period
        title: 料金の計算
        text: |
          {#(1) sum} 料金は、次の額の合計から1円未満を切り捨てた額です。
            {#① basic} {@table-choice}で選んだ料金表の基本料金
            {#① volume} その料金表の調整単位料金に、使用量の全量を掛けた額
          {#(1) subsidy} 国がガス料金の支援を行う月は、その月の支援単価に使用量を掛けた額を、{@calculation.sum|short}の切捨ての前に引きます。
      raw-material:
        after: calculation
        title: 単位料金の調整
        text: |
          {#(1) formula} 調整単位料金は、{@general}の基準単位料金から次の式で求め、小数点以下第3位以下を切り捨てます。
            {#① above} 平均原料価格が{raw-material.base_price}以上のとき
              基準単位料金＋{raw-material.coefficient}×{(}原料価格変動額{/}100円{)}×（1＋税率）
            {#① below} 平均原料価格が{raw-material.base_price}未満のとき
              基準単位料金－{raw-material.coefficient}×{(}原料価格変動額{/}100円{)}×（1＋税率）
          {#(1) terms} {@raw-material.formula|short}の式の値は、次のように求めます。
            {#① average} 平均原料価格は、貿易統計による1トン当たりの平均価格に次の係数を掛けた合計です。平均価格も合計も、10円単位に四捨五入します。
              | 液化天然ガス | {raw-material.weights.lng} |
              | 液化石油ガス | {raw-material.weights.lpg} |
            {#① window} {@raw-material.average|short}の平均は、料金の月の{raw-material.window_lag}か月前の月で終わる{raw-material.window_months}か月間についてとります。
            {#① movement} 原料価格変動額は、平均原料価格と{raw-material.base_price}との差から、100円未満を切り捨てた額です。
      proration:
        after: raw-material
        title: 日割計算
        text: |
          算定期間が次の日数のときは、{@daily}によって料金を計算します。
          {#(1) usual} 通常の期間では、24日以下または36日以上
          {#(1) move} 使用の開始または契約の終了を含む期間では、29日以下または36日以上
      due:
        after: proration
        title: 支払義務と支払期日
        text: |
          料金の支払義務は検針日に生じます。支払期日は、請求書に記載します。
      payment:
        after: due
        title: 支払方法
        text: |
          {#(1) ways} 料金は、次のうちお客さまが選んだ方法でお支払いください。
            {#① debit} 口座振替
            {#① slip} 当社の払込票
          {#(1) fallback} {@payment.debit|short}で引落しができなかった月は、{@payment.slip|short}でお支払いください。
      interest:
        after: payment
        title: 延滞利息
        text: |
          {@due}の期日を過ぎたときは、その翌日から支払いの日までについて、法定利率による利息をいただくことがあります。
      correction:
        after: interest
        title: 料金の訂正
        text: |
          検針や計算に誤りが見つかったときは、料金を計算し直し、差額を請求またはお返しします。
      supply: {after: correction, kind: chapter, title: 供給}
      quality:
        after: supply
        title: ガスの種類
        text: |
          お届けするガスは13Aです。これに合うガス機器をお使いください。
      interruption:
        after: quality
        title: 供給の中断
        text: |
          災害、ガス漏れ、設備の故障または工事のため、供給を中断し、または使用を控えていただくことがあります。予定できるものは、前もってお伝えします。
      suspension:
        after: interruption
        title: 供給の停止
        text: |
          {#(1) causes} 次のときは、供給を止めることがあります。
            {#① unpaid} 催促をしても、料金または{@interest}の利息が支払われないとき。
            {#① refused} 理由なく{@access}の立入りを断るとき。
            {#① theft} ガスメーターを通さないなど、不正な方法でガスを使ったとき。
          {#(1) warning} {@suspension.unpaid|short}による停止は、15日以上前に予告します。
      resumption:
        after: suspension
        title: 供給の再開
        text: |
          {@suspension.causes}の原因がなくなったときは、お客さまの立会いのもとで安全を確かめ、供給を再開します。
      liability:
        after: resumption
        title: 当社の責任
        text: |
          {@interruption}または{@suspension}による損害は、当社に責任のある原因によるものに限り、当社が賠償します。
      safety: {after: liability, kind: chapter, title: 保安}
      pipe-check:
        after: safety
        title: 内管の検査
        text: |
          当社は、法令の定める間隔で内管の漏れを検査し、結果をお伝えします。
      appliance-check:
        after: pipe-check
        title: ガス機器の調査
        text: |
          当社は、ガス事業法第159条にもとづき、安全な使い方をお知らせし、ガス機器を調査します。
      leak:
        after: appliance-check
        title: ガス漏れのとき
        text: |
          ガスのにおいに気づいたときは、火や電気のスイッチを使わず、ガス栓を閉じて窓を開け、すぐに当社へご連絡ください。
      repairs:
        after: leak
        title: お客さまによる改善
        text: |
          {@pipe-check}または{@appliance-check}で危険が見つかったときは、修理が済むまで、その設備を使わないでください。
      others: {after: repairs, kind: chapter, title: その他}
      access:
        after: others
        title: 敷地への立入り
        text: |
          当社の係員は、検針、検査、調査および工事のため、お客さまの了解を得て敷地に入ります。係員は、求めがあれば身分証を示します。
      privacy:
        after: access
        title: 個人情報
        text: |
          お客さまの情報は、供給、請求および保安に必要な範囲で使います。
      unstated:
        after: privacy
        title: 定めのない事項
        text: |
          この約款に書かれていないことは、お客さまと当社が話し合って決めます。
      court:
        after: unstated
        title: 裁判所
        text: |
          契約についての訴えは、使用場所を管轄する地方裁判所または簡易裁判所に起こすものとします。
      supplement: {after: court, kind: annex, title: 付則}
      effective:
        after: supplement
        title: 実施日
        text: |
          この約款の実施日は、{effective}です。
      changeover:
        after: effective
        title: 料金の切替え
        text: |
          この約款の料金は、{changeover.first_month}分から、算定期間の全体に用います。
      schedules: {after: changeover, kind: annex, title: 別表}
      table-choice:
        after: schedules
        title: 料金表の選び方
        text: |
          1か月の使用量によって、料金表を一つ選びます。
          | 料金表A | {general.tables.A.up_to}立方メートルまで |
          | 料金表B | {general.tables.A.up_to}立方メートルをこえ{general.tables.B.up_to}立方メートルまで |
          | 料金表C | {general.tables.B.up_to}立方メートルをこえるとき |
      general:
        after: table-choice
        title: 料金表
        text: |
          | 料金表 | 料金（税込） | {<} |
          | {^} | 基本料金{//}（1か月につき） | 基準単位料金{//}（1立方メートルにつき） |
          | A | {general.tables.A.basic} | {general.tables.A.price} |
          | B | {general.tables.B.basic} | {general.tables.B.price} |
          | C | {general.tables.C.basic} | {general.tables.C.price} |
      daily:
        after: general
        title: 日割りの方法
        text: |
          {#(1) table} 料金表は、次の換算使用量を{@table-choice}に当てはめて選びます。
            換算使用量＝使用量×{(}30{/}算定期間の日数{)}
          {#(1) basic} 基本料金は次の式で求め、1銭未満を切り捨てます。
            {@daily.table|short}の料金表の基本料金×{(}算定期間の日数{/}30{)}
          {#(1) volume} {@calculation.volume}の額には、実際の使用量を用います。

  - effective: 2023-10-01
    reason: クレジットカード払いと請求書の提供の追加、料金表Cの見直し
    contract_types:
      general:
        name: 一般契約
        tables:
          - {name: A, up_to: 20, basic: 800, price: 160.00}
          - {name: B, up_to: 100, basic: 1200, price: 140.00}
          - {name: C, basic: 2000, price: 132.00}
    clauses:
      payment:
        after: due
        title: 支払方法
        text: |
          {#(1) ways} 料金は、次のうちお客さまが選んだ方法でお支払いください。
            {#① debit} 口座振替
            {#① card} クレジットカード
            {#① slip} 当社の払込票
          {#(1) fallback} {@payment.debit|short}で引落しができなかった月は、{@payment.slip|short}でお支払いください。
      statement:
        after: payment
        branch: 1
        title: 請求書の提供
        text: |
          請求書は、{@volume-notice}とあわせて、当社のウェブサイトでご覧いただけます。希望されるお客さまには、郵送します。
