"""The page that changes many prices at once, in all the drafts of one change."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils.translation import gettext as _

from foundation.admin import download
from foundation.forms import saved_as_file
from foundation.language import as_validation_error
from tabular.messages import Refused, message

from ..models import Revision
from ..operations.drafts import require_draft
from ..operations.repricing import set_prices
from ..queries import change_sets
from ..queries.revisions import valid_content
from ..repricing.proposals import Draft, Proposal, propose
from ..repricing.workbooks import read_rate_table, write_rate_table
from .forms.repricing import ConfirmPricesForm, RateTableForm, RuleForm
from .pages import RevisionPages, overview_of

_OUTDATED = message(
    "The prices have changed since that preview, so nothing was stored. "
    "They may have been changed already: see “What changes”."
)


class RepricingPages(RevisionPages):
    def pages(self) -> list[URLPattern]:
        return [
            *super().pages(),
            self.revision_page("prices", self.prices_page),
            self.revision_page("rate_table", self.rate_table, permission=""),
        ]

    def rate_table(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        drafts = _drafts_with(revision) if revision.is_draft else [Draft.of(revision)]
        name = f"{revision.terms.code}-{revision.effective_date}.xlsx"
        return download(name, write_rate_table(drafts))

    def prices_page(self, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        require_draft(revision)
        drafts, proposal, confirmed = _drafts_with(revision), None, None
        rule = RuleForm(request.GET or None, drafts)
        upload = RateTableForm(*((request.POST, request.FILES) if "upload" in request.POST else ()))
        if "shown" in request.POST:
            if not (changes := ConfirmPricesForm.changes_in(request.POST, drafts)):
                raise Refused(_OUTDATED)
            proposal, confirmed = Proposal(changes, []), request.POST
        elif upload.is_valid():
            try:
                with saved_as_file(upload.cleaned_data["file"]) as path:
                    proposal = read_rate_table(path, drafts)
            except Refused as refusal:
                upload.add_error("file", as_validation_error(refusal))
        elif not upload.is_bound and rule.is_valid():
            proposal = propose(drafts, rule.rule)
        confirm = ConfirmPricesForm(confirmed, proposal.changes if proposal else [])
        if proposal and confirm.is_valid():
            set_prices(proposal.changes, confirm.cleaned_data["reason"])
            count = len(proposal.changes)
            messages.success(request, _("Prices changed: %(count)s") % {"count": count})
            return overview_of(revision)
        included = [each.revision for each in drafts]
        return self.render(
            request,
            "tariffs/desk/prices.html",
            _("Change many prices"),
            original=revision,
            drafts=drafts,
            left_out=[e for e in change_sets.members(revision) if e not in included],
            rule=rule,
            upload=upload,
            proposal=proposal,
            confirm=confirm,
        )


def _drafts_with(revision: Revision) -> list[Draft]:
    """One of each document. Its own problems refuse the page; another's leave that one out."""
    found = {revision.terms_id: Draft.of(revision)}
    for each in change_sets.members(revision):
        if each.is_draft and each.terms_id not in found and valid_content(each):
            found[each.terms_id] = Draft.of(each)
    return list(found.values())
