from datetime import date

import pytest
from django.core.management import CommandError

from customers.models import Customer
from foundation.admin import admin_url
from tests.changes.conftest import ADDRESS

WHOLE = {
    "お客さま番号": "K1",
    "氏名": "見本商事",
    "フリガナ": "ﾐﾎﾝｼｮｳｼﾞ",
    "個人法人区分": "法人",
    "郵便番号": "〒０６０－０００１",
    "住所": "見本市1",
    "電話番号": "011-000-0000",
    "メールアドレス": "sample@example.com",
    "電子交付承諾日": "令和5年4月1日",
}


def test_a_customer_is_imported_exported_and_imported_again(bare_office, operator, tmp_path):
    bare_office.take("customers", WHOLE)
    stored = Customer.objects.get()
    assert (stored.postal_code, stored.honorific, stored.email_consent) == (
        "060-0001",
        "御中",
        date(2023, 4, 1),
    )
    (path := tmp_path / "c.csv").write_bytes(
        operator.client.get(admin_url(Customer, "export")).getvalue()
    )
    assert bare_office.run("import_data", "customers", path).startswith(
        "0 new, 0 changed, 1 unchanged"
    )


def test_a_file_changes_only_its_columns_and_never_loses_a_withdrawal(bare_office):
    bare_office.take("customers", WHOLE | {"電子交付撤回日": "2023-06-01"})
    bare_office.take("customers", {"customer": "K1", "name": "", "email_withdrawn": ""} | ADDRESS)
    stored = Customer.objects.get()
    assert (stored.name, stored.phone, stored.address) == (
        "見本商事",
        "011-000-0000",
        ADDRESS["address"],
    )
    assert [stored.takes_email(date(2023, month, 1)) for month in (3, 4, 6)] == [False, True, False]

    bare_office.take("customers", {"customer": "K1", "email_consent": "2023-08-01"})
    assert Customer.objects.get().takes_email(date(2023, 8, 1))


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"郵便番号": "600001"}, "leading zero"),
        ({"電話番号": "9000000000"}, "leading zero"),
        ({"メールアドレス": "a@b@example.com"}, "not an e-mail address"),
        ({"氏名": ""}, "“K1” is new, so it needs a name"),
    ],
)
def test_a_wrong_cell_refuses_the_file(bare_office, wrong, cause):
    with pytest.raises(CommandError, match=cause):
        bare_office.take("customers", WHOLE | {"お客さま番号": "K0"}, WHOLE | wrong)
    assert not Customer.objects.exists()


def test_two_rows_cannot_disagree(bare_office):
    with pytest.raises(CommandError, match="An earlier row"):
        bare_office.take("customers", WHOLE, WHOLE | {"住所": "見本市2"})
