"""A member of staff with a browser that runs no scripts: it sends back what a page holds."""

from collections import defaultdict

from django.test import Client
from django.utils.http import urlencode
from lxml import html

from foundation.admin import admin_url


class Page:
    def __init__(self, client, response):
        assert response.status_code == 200, response
        self.client = client
        self.url = response.wsgi_request.get_full_path()
        self.tree = html.fromstring(response.content.decode())
        self.text = " ".join(self.tree.text_content().split())

    def texts(self, xpath):
        return [" ".join(each.text_content().split()) for each in self.tree.xpath(xpath)]

    @property
    def messages(self):
        return self.texts("//ul[@class='messagelist']/li")

    @property
    def errors(self):
        """By field; those of the whole form are under an empty name."""
        lists = self.tree.xpath("//ul[contains(@class, 'errorlist')]")
        return {each.get("id", "id__error")[3:-6]: each.text_content() for each in lists}

    @property
    def form(self):
        return self.tree.xpath("//div[@id='content']//form[@method='post']")[0]

    @property
    def values(self):
        values = defaultdict(list)
        for name, value in self.form.form_values():
            values[name].append(value.removeprefix("\n").replace("\n", "\r\n"))
        return dict(values)

    def follow(self, text):
        (link, *_) = self.tree.xpath(f"//div[@id='content']//a[contains(., '{text}')]/@href")
        url = self.url.partition("?")[0] + link if link.startswith("?") else link
        return Page(self.client, self.client.get(url, follow=True))

    def send(self, entries=None, **more):
        """A table's rows may be given as `tiers={3: {"price": "20"}}`."""
        data = self.values
        for name, value in ((entries or {}) | more).items():
            if isinstance(value, dict):
                for index, row in value.items():
                    data |= {f"{name}-{index}-{column}": cell for column, cell in row.items()}
                total = max(int(data[f"{name}-TOTAL_FORMS"][0]), max(value) + 1)
                data[f"{name}-TOTAL_FORMS"] = total
            else:
                assert name in self.form.inputs or name == "later", f"The form has no {name}."
                data[name] = value
        return Page(self.client, self.client.post(self.form.action or self.url, data, follow=True))

    def save(self, entries=None, **more):
        after = self.send(entries, **more)
        assert not after.errors, after.errors
        assert after.url != self.url, after.messages
        return after


class Visitor:
    def __init__(self, user):
        self.user, self.client = user, Client()
        self.client.force_login(user)

    def open(self, row, page="change", **query):
        url = admin_url(row, page) + (f"?{urlencode(query, doseq=True)}" if query else "")
        return Page(self.client, self.client.get(url, follow=True))

    def save_as_it_is(self, url):
        response = self.client.post(url, Page(self.client, self.client.get(url)).values)
        assert response.status_code == 302, (url, Page(self.client, response).errors)
