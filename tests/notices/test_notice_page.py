from django.core.files.uploadedfile import SimpleUploadedFile

from foundation.admin import admin_url
from tariffs.models import Revision, Terms
from tariffs.rows import read_document

from .conftest import DAY, table

NOTICE = table(
    ("基準燃料価格は41,300円です。", "基準燃料価格は52,800円です。"),
    ("基準単価は18銭7厘です。", "基準単価は20銭です。"),
    ("&lt;b&gt;解約金 500円", "&lt;b&gt;解約金 900円"),
)


def upload(client, text):
    url = admin_url(Terms.objects.get(), "read_notice")
    file = SimpleUploadedFile("notice.txt", text.encode())
    return url, client.post(url, {"file": file, "effective": DAY})


def test_only_the_ticked_proposals_reach_the_draft(load, client, staff):
    load()
    client.force_login(staff("editor"))
    url, page = upload(client, NOTICE)
    assert url in client.get(admin_url(Terms.objects.get(), "change")).text
    assert "基準燃料価格は52,800円です。" in page.text
    assert "&lt;b&gt;解約金 900円" in page.text
    assert Revision.objects.count() == 1

    ticked = {"proposals": page.context["signed"], "take": "adjustments.fuel.base_price"}
    assert "out of date" in client.post(url, ticked | {"proposals": "x"}, follow=True).text
    made = client.post(url, ticked)
    draft = Revision.objects.get(effective_date=DAY)
    fuel = read_document(draft)["adjustments"]["fuel"]
    assert made.url == admin_url(draft, "change")
    assert (fuel["base_price"], fuel["base_unit_price"]) == ("52800", "0.187")


def test_a_refusal_is_shown_on_the_form(load, client, staff):
    load()
    client.force_login(staff("editor"))
    assert "No table of old and new" in upload(client, "お知らせです。")[1].text


def test_it_needs_the_right_to_add_a_revision(load, client, staff):
    load()
    client.force_login(staff("approver"))
    assert upload(client, NOTICE)[1].status_code == 403
