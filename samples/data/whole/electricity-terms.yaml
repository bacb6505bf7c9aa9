# A sample of a whole document. Its wording is Yakkan's own, and every figure is made up.
format: 1
terms: whole-electricity
name: 電気需給約款（全文の例）
commodity: electricity
area: tokyo
providers:
  - {code: sample-power, name: 小売電気事業者（例）, registration_number: T0000000000000}
revisions:
  - effective: 2023-04-01
    reason: 制定
    assumed: 実施日、料金、係数および日数は、すべて説明用の架空の値。条文も見本で、法的な確認は受けていない。
    tax: {rate: 0.10, prices: included}
    adjustments:
      fuel:
        kind: fuel
        weights: {crude: 0.1500, lng: 0.4000, coal: 0.3000}
        base_price: 60000
        base_unit_price: 0.215
      subsidy: {kind: subsidy, series: subsidy_low}
      levy: {kind: levy}
    contract_types:
      b:
        name: 従量B
        basic: {by_ampere: {20: 600, 30: 900, 40: 1200, 50: 1500, 60: 1800}}
        tiers: [{up_to: 120, price: 21.00}, {up_to: 300, price: 27.00}, {price: 31.00}]
        minimum: 330
      c:
        name: 従量C
        basic: {per_kva: 300}
        tiers: [{up_to: 300, price: 24.50}, {price: 30.00}]
    layout: {article: 1 題, chapter: Ⅰ 題, is_whole: true}
    clauses:
      preface:
        after: (start)
        kind: note
        title: はじめに
        text: |
          この約款は、Yakkanの動作を示すための見本です。事業者、料金および期日はすべて架空のもので、実際の契約には使えません。
      general: {after: preface, kind: chapter, title: 総則}
      scope:
        after: general
        title: 適用
        text: |
          {#(1) who} この約款は、当社から低圧で電気を購入されるお客さまと当社との間の、料金その他の取決めを定めます。
          {#(1) area} 対象は、東京エリアの一般送配電事業者の供給区域（離島を除きます。）にある需要場所です。
      amendment:
        after: scope
        title: 約款の変更
        text: |
          {#(1) may} 法令や託送約款が改まったときその他相当の理由があるとき、当社は、民法第548条の4にもとづいてこの約款を改めることがあります。
          {#(1) notice} {@amendment.may|short}のときは、新しい内容と実施日を、実施日より前に{@notices}によってお伝えします。
      definitions:
        after: amendment
        title: 用語
        text: |
          この約款で用いる言葉の意味は、次の表のとおりです。
          | 低圧 | 標準電圧が100ボルトまたは200ボルトであること |
          | 送配電事業者 | 需要場所を供給区域に含む一般送配電事業者 |
          | 託送約款 | 送配電事業者が電気事業法第18条にもとづいて定める約款 |
          | 契約電流、契約容量 | 同時に使える電気の上限として契約で決めた値 |
          | 賦課金 | {@levy}の額 |
      units:
        after: definitions
        title: 単位と端数
        text: |
          {#(1) kwh} 使用電力量は、1キロワット時未満を四捨五入します。
          {#(1) yen} 料金は、内訳を銭の単位まで求め、賦課金以外の合計について1円未満を切り捨てます。賦課金の端数は、{@levy.amount}によります。
      tax:
        after: units
        title: 消費税等相当額
        text: |
          この約款の料金と単価は、税率{tax.rate}の消費税および地方消費税を含みます。請求書に示す消費税等相当額は次の式で求め、1円未満を切り捨てます。
            消費税等相当額＝料金×{(}税率{/}1＋税率{)}
      unstated:
        after: tax
        title: 定めのない事項
        text: |
          この約款に書かれていないことは、お客さまと当社が話し合って決めます。
      contracting: {after: unstated, kind: chapter, title: 契約}
      application:
        after: contracting
        title: 申込み
        text: |
          {#(1) how} 契約を希望される方は、この約款に同意のうえ、次のことを当社にお知らせください。
            {#イ name} お名前と連絡先
            {#イ place} 需要場所と供給地点特定番号
            {#イ type} 契約種別と、契約電流または契約容量
            {#イ day} 使い始めたい日
          {#(1) grid} お客さまには、託送約款のうち需要者に関する定めも守っていただきます。
      formation:
        after: application
        title: 契約の成立と期間
        text: |
          {#(1) made} 契約は、{@application}に対して当社が承諾の通知を出した日に成立します。
          {#(1) term} 契約は{@start}の供給開始日から1年間続き、どちらからも申出がなければ、1年ずつ更新します。
      premises:
        after: formation
        title: 需要場所
        text: |
          需要場所の区切り方は、託送約款に従います。
      one-contract:
        after: premises
        title: 契約の単位
        text: |
          契約は、需要場所ごとに一つとし、{@types}から一つの契約種別を選んでいただきます。
      start:
        after: one-contract
        title: 供給の開始
        text: |
          供給開始日は、切替えの手続に要する日数を見込んで、お客さまと相談して決めます。その日に間に合わないと分かったときは、理由と新しい予定日をお伝えします。
      refusal:
        after: start
        title: お引受けできない場合
        text: |
          設備の都合で供給が難しいとき、または過去の料金に未払いがあるときは、理由を示して申込みをお断りすることがあります。
      plans: {after: refusal, kind: chapter, title: 契約種別と料金}
      types:
        after: plans
        title: 契約種別
        text: |
          契約種別は、次の二つです。
          | 区分 | 契約種別 | 定め |
          | 電灯需要 | {b.name} | {@b} |
          | {^} | {c.name} | {@c} |
      b:
        after: types
        title: 従量B
        text: |
          {#(1) who} 対象
            照明や家庭用の機器を使う需要で、契約電流を{@rates.b}の表から選ぶものが対象です。
          {#(1) charge} 料金
            1月の料金は、次の額の合計です。
            {#イ basic} 基本料金
              {#(イ) usual} 契約電流に応じて、{@rates.b}の額とします。
              {#(イ) idle} 使用電力量が0の月は、{@b.usual|short}の半額とします。
            {#イ energy} 電力量料金
              使用電力量を{@rates.energy}の段階に分け、段階ごとの単価を掛けて合計します。
            {#イ fuel} {@fuel}による加算額または減算額
            {#イ levy} 賦課金
          {#(1) minimum} 最低月額料金
            賦課金以外の合計（{@subsidy}の値引き後の額とします。）が{b.minimum}に届かない月は、この額に賦課金を加えたものを料金とします。
      c:
        after: b
        title: 従量C
        text: |
          {#(1) who} 対象
            照明や小型の機器を使う需要で、契約容量を{@capacity}によって決めるものが対象です。
          {#(1) charge} 料金
            基本料金は{@rates.c}の単価に契約容量を掛けた額とし、使用電力量が0の月はその半額とします。これに、{@b.energy}、{@b.fuel|short}および{@b.levy|short}と同じ方法で求めた額を加えます。
      subsidy:
        after: c
        title: 国の支援による値引き
        text: |
          国が電気料金の支援を行う月は、その月の支援単価に使用電力量を掛けた額を、料金から引きます。
      billing: {after: subsidy, kind: chapter, title: 料金の計算と支払い}
      charged-from:
        after: billing
        title: 料金がかかり始める日
        text: |
          料金は、{@start}の供給開始日の分からいただきます。
      reading-day:
        after: charged-from
        title: 検針日
        text: |
          検針は、送配電事業者が地域ごとに決めた日に、毎月行います。
      period:
        after: reading-day
        title: 算定期間
        text: |
          {#(1) usual} 料金は、ある検針日から次の検針日の前日までを「1月」として計算します。
          {#(1) ends} 供給を始めたときは供給開始日を期間の初日とし、契約が終わったときは終了日の前日を期間の末日とします。
      metering:
        after: period
        title: 使用電力量
        text: |
          {#(1) meter} 使用電力量には、送配電事業者から届く計量値を用います。
          {#(1) fault} 計量器の故障などで{@metering.meter|short}の値が得られないときは、{@estimate}をもとに、お客さまと相談して決めます。
      calculation:
        after: metering
        title: 料金の計算
        text: |
          {#(1) cases} 次のときは、料金を{@proration}によって計算します。
            {#イ move} 供給の開始または契約の終了により、算定期間が1月に満たないとき。
            {#イ length} 算定期間の日数と、その初日がある月の暦日数との差が{proration.tolerance}日をこえるとき。
          {#(1) change} 算定期間の途中で契約種別、契約電流または契約容量が変わったときは、使用電力量を前後の日数で分け、それぞれの条件で日割りした額を合計します。
      proration:
        after: calculation
        title: 日割計算
        text: |
          {#(1) fixed} 基本料金と最低月額料金は、{@ratio}を掛けて、1銭未満を切り捨てます。
          {#(1) tiers} 電力量料金の各段階の幅は、同じ割合を掛けて、1キロワット時未満を四捨五入します。
      due:
        after: proration
        title: 支払義務と支払期日
        text: |
          {#(1) arises} 料金の支払義務は、算定期間の末日の翌日に生じます。
          {#(1) day} 支払期日は、請求書に記載します。その日が金融機関の休業日であれば、次の営業日とします。
      payment:
        after: due
        title: 支払方法
        text: |
          {#(1) ways} 料金は、次のうちお客さまが選んだ方法でお支払いください。
            {#イ debit} 口座振替
            {#イ slip} 当社の払込票
          {#(1) paid} {@payment.debit|short}では引落しの日に、{@payment.slip|short}では払込みの日に、支払いがあったものとします。
      interest:
        after: payment
        title: 延滞利息
        text: |
          {@due.day}の期日を過ぎたときは、その翌日から支払いの日までについて、法定利率による利息をいただくことがあります。
      correction:
        after: interest
        title: 料金の訂正
        text: |
          計量値や計算に誤りが見つかったときは、料金を計算し直し、差額を請求またはお返しします。
      use: {after: correction, kind: chapter, title: 使用と供給}
      proper-use:
        after: use
        title: 電気の使い方
        text: |
          お客さまの機器が、ほかの方の電気の使用や送配電の設備に悪い影響を与えるおそれがあるときは、お客さまの費用で対策をとっていただきます。
      access:
        after: proper-use
        title: 敷地への立入り
        text: |
          当社または送配電事業者の係員は、検針、点検、工事および{@suspension}の作業のため、お客さまの了解を得て敷地に入ります。係員は、求めがあれば身分証を示します。
      suspension:
        after: access
        title: 供給の停止
        text: |
          次のときは、送配電事業者が供給を止めることがあります。
          {#(1) danger} お客さまの設備に差し迫った危険があるとき。
          {#(1) theft} 計量器を通さないなど、不正な方法で電気を使ったとき。
          {#(1) refused} 理由なく{@access}の立入りを断り、または{@proper-use}の対策をとらないとき。
      resumption:
        after: suspension
        title: 供給の再開
        text: |
          {@suspension}の原因がなくなったと確認できたら、当社は、すぐに再開を送配電事業者へ依頼します。
      penalty:
        after: resumption
        title: 不正使用の精算
        text: |
          {@suspension.theft}によって支払いを免れた料金は、調査に要した費用とあわせてお支払いいただきます。
      interruption:
        after: penalty
        title: 供給の中断
        text: |
          災害、設備の故障または工事のため、送配電事業者が供給を中断し、または使用の抑制をお願いすることがあります。
      liability:
        after: interruption
        title: 当社の責任
        text: |
          {@suspension}または{@interruption}による損害は、当社に責任のある原因によるものに限り、当社が賠償します。
      damage:
        after: liability
        title: 設備をこわした場合
        text: |
          お客さまの故意または過失で供給設備がこわれ、当社が送配電事業者から費用を求められたときは、同じ額をご負担いただきます。
      ending: {after: damage, kind: chapter, title: 契約の変更と終了}
      change:
        after: ending
        title: 契約内容の変更
        text: |
          契約内容を変える手続は、{@application}と同じです。変更した月の料金は、{@calculation.change}によります。
      succession:
        after: change
        title: 契約の引継ぎ
        text: |
          相続や合併で契約を引き継いだ方は、当社に届け出てください。未払いの料金も、あわせて引き継がれます。
      leaving:
        after: succession
        title: お客さまからの解約
        text: |
          {#(1) tell} 電気の使用をやめるときは、その日を前もってお知らせください。契約は、その日に終わります。
          {#(1) switch} ほかの小売電気事業者へ切り替えるときは、その事業者からの連絡を{@leaving.tell|short}のお知らせとして扱います。
      termination:
        after: leaving
        title: 当社からの解約
        text: |
          {#(1) causes} 次のときは、当社から契約を終わらせることがあります。
            {#イ unpaid} 催促をしても、料金または{@interest}の利息が支払われないとき。
            {#イ stopped} {@suspension}の原因が解消されないとき。
          {#(1) warning} {@termination.unpaid|short}または{@termination.stopped|short}による解約は、15日以上前に予告します。
      survival:
        after: termination
        title: 終了後の精算
        text: |
          契約が終わっても、それまでに生じた料金その他の債権と債務は残ります。
      works: {after: survival, kind: chapter, title: 工事と保安}
      connection:
        after: works
        title: 設備の接続
        text: |
          お客さまの設備を送配電の設備につなぐ地点と方法は、託送約款に従います。
      meters:
        after: connection
        title: 計量器の設置場所
        text: |
          計量器を取り付ける場所は、お客さまに無償で用意していただきます。
      works-cost:
        after: meters
        title: 工事費
        text: |
          お客さまのための工事について送配電事業者から費用を求められたときは、見積りを示したうえで、同じ額をご負担いただきます。
      cancelled-works:
        after: works-cost
        title: 工事の取りやめ
        text: |
          お客さまの都合で{@works-cost}の工事を取りやめたときは、それまでにかかった実費をいただきます。
      inspection:
        after: cancelled-works
        title: 設備の調査
        text: |
          電気事業法第57条にもとづくお客さまの設備の調査には、ご協力をお願いします。
      faults:
        after: inspection
        title: 異常の連絡
        text: |
          引込線や計量器の異常に気づいたときは、手を触れず、すぐに送配電事業者または当社へご連絡ください。
      others: {after: faults, kind: chapter, title: その他}
      notices:
        after: others
        title: お知らせの方法
        text: |
          当社からのお知らせは、書面、電子メールまたは当社のウェブサイトで行います。
      privacy:
        after: notices
        title: 個人情報
        text: |
          お客さまの情報は、供給と請求に必要な範囲で使い、その範囲で送配電事業者などと共有します。
      antisocial:
        after: privacy
        title: 反社会的勢力の排除
        text: |
          お客さまと当社は、反社会的勢力と関係がないことを互いに約束します。これに反したとき、相手方は、{@termination.warning}の予告なしに解約できます。
      court:
        after: antisocial
        title: 裁判所
        text: |
          契約についての訴えは、需要場所を管轄する地方裁判所または簡易裁判所に起こすものとします。
      supplement: {after: court, kind: annex, title: 附則}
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
      rates:
        after: schedules
        title: 料金表
        text: |
          {#(1) b} {b.name}の基本料金（1月につき）
            | 契約電流 | 20アンペア | {b.basic.by_ampere.20} |
            | {^} | 30アンペア | {b.basic.by_ampere.30} |
            | {^} | 40アンペア | {b.basic.by_ampere.40} |
            | {^} | 50アンペア | {b.basic.by_ampere.50} |
            | {^} | 60アンペア | {b.basic.by_ampere.60} |
          {#(1) c} {c.name}の基本料金（1月につき）
            | 契約容量1キロボルトアンペアにつき | {c.basic.per_kva} |
          {#(1) energy} 電力量料金（1キロワット時につき）
            | 契約種別と段階 | {<} | 単価 |
            | {b.name} | {b.tiers.1.up_to}キロワット時まで | {b.tiers.1.price} |
            | {^} | {b.tiers.1.up_to}キロワット時をこえ{b.tiers.2.up_to}キロワット時まで | {b.tiers.2.price} |
            | {^} | {b.tiers.2.up_to}キロワット時をこえる分 | {b.tiers.3.price} |
            | {c.name} | {c.tiers.1.up_to}キロワット時まで | {c.tiers.1.price} |
            | {^} | {c.tiers.1.up_to}キロワット時をこえる分 | {c.tiers.2.price} |
      fuel:
        after: rates
        title: 燃料費調整
        text: |
          {#(1) average} 平均燃料価格
            {#イ sum} 貿易統計による各燃料の平均価格を1円単位に四捨五入し、次の係数を掛けて合計します。これを100円単位に四捨五入したものが、平均燃料価格です。
              | 原油（1キロリットル当たり） | {fuel.weights.crude} |
              | 液化天然ガス（1トン当たり） | {fuel.weights.lng} |
              | 石炭（1トン当たり） | {fuel.weights.coal} |
            {#イ window} {@fuel.sum|short}の平均は、料金の月の{fuel.window_lag}か月前の月で終わる{fuel.window_months}か月間についてとります。
          {#(1) unit} 調整単価
            1キロワット時当たりの単価は次の式で求め、1銭未満を四捨五入します。
            {#イ above} 平均燃料価格が{fuel.base_price}以上のとき
              加算単価＝（平均燃料価格－{fuel.base_price}）×{(}{fuel.base_unit_price}{/}1,000円{)}
            {#イ below} 平均燃料価格が{fuel.base_price}未満のとき
              減算単価＝（{fuel.base_price}－平均燃料価格）×{(}{fuel.base_unit_price}{/}1,000円{)}
          {#(1) amount} 調整額
            使用電力量に単価を掛けた額を、{@fuel.above|short}では料金に加え、{@fuel.below|short}では料金から引きます。
      levy:
        after: fuel
        title: 再生可能エネルギー発電促進賦課金
        text: |
          {#(1) amount} 国が定めるその月の単価に使用電力量を掛け、1円未満を切り捨てた額とします。
          {#(1) relief} 減免の認定を受けた事業所では、{@levy.amount|short}の額に認定された割合を掛けた額（1円未満は切り捨てます。）を引きます。
      ratio:
        after: levy
        title: 日割りの割合
        text: |
          {#(1) move} {@calculation.move}のとき（1を上限とします。）
            割合＝{(}算定期間の日数{/}検針期間の日数{)}
            検針期間の日数が定まらないときは、{@ratio.length|short}の式を用います。
          {#(1) length} {@calculation.length}のとき
            割合＝{(}算定期間の日数{/}初日がある月の暦日数{)}
      capacity:
        after: ratio
        title: 契約容量の求め方
        text: |
          契約容量（キロボルトアンペア）＝{(}主開閉器の定格電流（アンペア）×電圧（ボルト）{/}1,000{)}
      estimate:
        after: capacity
        title: 使用電力量の推定
        text: |
          前年の同じ月（記録がなければ前月）の1日当たりの使用電力量に、計量できなかった日数を掛けます。

  - effective: 2023-10-01
    reason: クレジットカード払いと請求書の提供の追加、従量Bの電力量料金の見直し
    contract_types:
      b:
        name: 従量B
        basic: {by_ampere: {20: 600, 30: 900, 40: 1200, 50: 1500, 60: 1800}}
        tiers: [{up_to: 120, price: 21.00}, {up_to: 300, price: 27.60}, {price: 31.00}]
        minimum: 330
    clauses:
      payment:
        after: due
        title: 支払方法
        text: |
          {#(1) ways} 料金は、次のうちお客さまが選んだ方法でお支払いください。
            {#イ debit} 口座振替
            {#イ card} クレジットカード
            {#イ slip} 当社の払込票
          {#(1) paid} {@payment.debit|short}では引落しの日に、{@payment.slip|short}では払込みの日に、支払いがあったものとします。
          {#(1) card-paid} {@payment.card|short}では、カード会社から当社に入金された日に、支払いがあったものとします。
      statement:
        after: payment
        title: 請求書の提供
        text: |
          請求書は、当社のウェブサイトでご覧いただけます。紙の請求書を希望されるお客さまには、郵送します。
