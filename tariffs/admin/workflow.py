"""The pages that move a revision on: submit, approve, send back, correct, withdraw, discard."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from foundation.admin import admin_url, report_refusal
from tabular.messages import Refused, message

from ..models import Revision, Status
from ..operations import drafts, workflow
from ..queries import change_sets
from ..queries import revisions as queries
from ..queries.obstacles import stranded_by
from .forms.base import short_textarea
from .overview import Summary
from .pages import APPROVE, EDIT, RevisionPages, overview_of, posted


class Entered(NamedTuple):
    revisions: list[Revision]
    comment: str
    seen: list[str]
    accept_holds: bool


class Step(NamedTuple):
    title: Any
    intro: Any
    done: Any
    status: Status  # that a revision must have
    permission: str
    act: Callable[[Entered], Revision | None]  # a revision that it returns is shown next
    needs_reason: bool = False
    together: bool = True  # for the whole change set, unless some are unticked


def _discard(entered: Entered) -> None:
    for draft in entered.revisions:
        drafts.discard(draft, entered.comment)


STEPS = {
    "submit": Step(
        _("Submit for approval"),
        _("Once submitted, it cannot be edited unless it is sent back."),
        _("Submitted for approval."),
        Status.DRAFT,
        EDIT,
        lambda entered: workflow.submit(entered.revisions, entered.comment),
    ),
    "approve": Step(
        _("Approve and publish"),
        _("Once published, it prices bills and can never be edited, only corrected or withdrawn."),
        _("Published."),
        Status.SUBMITTED,
        APPROVE,
        lambda entered: workflow.approve(
            entered.revisions, entered.comment, seen=entered.seen, accept_holds=entered.accept_holds
        ),
    ),
    "send_back": Step(
        _("Send back"),
        _("It becomes a draft again, with your comment at the top of its page."),
        _("Sent back."),
        Status.SUBMITTED,
        APPROVE,
        lambda entered: workflow.send_back(entered.revisions, entered.comment),
        needs_reason=True,
    ),
    "take_back": Step(
        _("Take back to edit"),
        _("It becomes a draft again, and must be submitted anew."),
        _("It is a draft again."),
        Status.SUBMITTED,
        EDIT,
        lambda entered: workflow.send_back(entered.revisions, entered.comment),
        needs_reason=True,
    ),
    "correct": Step(
        _("Start a correction"),
        _(
            "A correction mends a mistake. It starts as a copy and, once approved, replaces this "
            "revision from the same date, so bills already made are recalculated. To change the "
            "terms from a later date, make a new revision instead."
        ),
        _("The correction is a draft. Mend the mistake, then submit it."),
        Status.PUBLISHED,
        "tariffs.add_revision",
        lambda entered: drafts.start_correction(entered.revisions[0], entered.comment),
        needs_reason=True,
        together=False,
    ),
    "withdraw": Step(
        _("Withdraw"),
        _(
            "The revision before it applies again. This is possible only while no issued bill "
            "uses it, and cannot be undone."
        ),
        _("Withdrawn."),
        Status.PUBLISHED,
        APPROVE,
        lambda entered: workflow.withdraw(entered.revisions[0], entered.comment),
        needs_reason=True,
        together=False,
    ),
    "discard": Step(
        _("Discard the draft"),
        _("The draft is deleted. The audit trail keeps what it changed."),
        _("Discarded."),
        Status.DRAFT,
        "tariffs.delete_revision",
        _discard,
        together=False,
    ),
}


class CommentForm(forms.Form):
    comment = forms.CharField(label=_("Comment"), required=False, widget=short_textarea(3))


class WorkflowPages(RevisionPages):
    def pages(self) -> list[URLPattern]:
        steps = (
            self.revision_page(name, partial(self.step_page, name), step.permission)
            for name, step in STEPS.items()
            if name != "discard"  # that one is at the address of Django's delete page
        )
        return [*super().pages(), *steps]

    def step_page(self, name: str, request: HttpRequest, revision: Revision) -> HttpResponseBase:
        step = STEPS[name]
        if revision.status != step.status:
            cause = message(
                "That is not possible now. The status of {revision} is: {status}",
                revision=revision,
                status=revision.get_status_display(),
            )
            raise Refused(cause)
        members = list(change_sets.members(revision)) if step.together else [revision]
        form = CommentForm(posted(request))
        is_own = name == "approve" and queries.has_authored(revision, request.user.pk)
        if step.needs_reason or (is_own and settings.SELF_APPROVAL):
            form.fields["comment"].required, form.fields["comment"].label = True, _("Reason")
        if name == "approve" and any(map(stranded_by, members)):
            label = _("Publish it, though those contracts' bills will be held")
            form.fields["accept_holds"] = forms.BooleanField(label=label, required=False)
        ticked = request.POST.getlist("also")
        chosen = [each for each in members if each == revision or str(each.pk) in ticked]
        if form.is_valid():
            try:
                said, seen = form.cleaned_data, request.POST.getlist("seen")
                entered = Entered(chosen, said["comment"], seen, said.get("accept_holds", False))
                return _take(request, step, entered, revision)
            except Refused as refusal:
                report_refusal(request, refusal)
        elif request.GET.get("seen") not in (None, queries.fingerprint(revision)):
            messages.warning(request, _("This has changed since you opened its page."))
        ready = [each for each in members if each.status == step.status]
        return self.render(
            request,
            "tariffs/desk/step.html",
            step.title,
            original=revision,
            name=name,
            step=step,
            form=form,
            summaries=[Summary(each, request) for each in ready],
            chosen=chosen if form.is_bound else ready,
            left_behind=[each for each in members if each.is_open and each not in ready],
        )


def _take(request: HttpRequest, step: Step, entered: Entered, shown: Revision) -> HttpResponseBase:
    following = step.act(entered) or shown
    messages.success(request, step.done)
    return overview_of(following) if following.pk else redirect(admin_url(shown.terms, "change"))
