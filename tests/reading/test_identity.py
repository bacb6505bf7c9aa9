import pytest

from legal.reading.understanding import understood
from legal.sources import read_source

ENDING = "お客さまは、希望する日の十日前までに申し出て、契約を終えることができます。"
UNPAID = "料金の支払いがないときは、予告のうえ供給をやめることがあります。"
SAME = "（適用範囲）\n低圧の需要に適用します。"


@pytest.mark.parametrize(
    ("earlier", "later", "kept"),
    [
        (
            f"第1条（解約）\n{ENDING}",
            f"第1条（解約）\n{UNPAID}\n第2条（お申し出）\n{ENDING}",
            {"第2条": "第1条"},
        ),
        (
            f"第1条（甲）\n{ENDING}\n第2条 削除\n第3条（乙）\n{UNPAID}",
            f"第1条 削除\n第2条（丙）\n検針は毎月です。\n第3条（乙）\n{UNPAID}",
            {"第1条": "第1条", "第2条": "第2条", "第3条": "第3条"},
        ),
        (
            f"第1章 電灯\n第1条{SAME}",
            f"第1章 動力\n第1条{SAME}\n第2章 電灯\n第2条{SAME}",
            {"第2章": "第1章", "第2条": "第1条"},
        ),
        (
            f"第1条（甲）\n{ENDING}\n第2条（適用）\n{UNPAID}",
            f"第1条（甲）\n{ENDING}\n附則\n第1条（適用）\n四月分から用います。",
            {"第1条": "第1条"},
        ),
    ],
    ids=["title-passed-on", "emptied", "twin-in-a-new-chapter", "title-in-a-supplement"],
)
def test_a_clause_is_not_taken_for_another(earlier, later, kept):
    old = understood(read_source(earlier.encode())).outline
    new = understood(read_source(later.encode()), earlier=[old]).outline
    shared = new.entries.keys() & old.entries.keys()
    assert {new.entries[key].label: old.entries[key].label for key in shared} == kept
