import secrets
from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.utils import timezone

from audit import trail
from audit.models import Action
from audit.queries import end_of
from tabular.messages import Refused, message

from ..models import Scope, Token, digest_of

_PREFIX = "yk_"  # for secret scanners
_LONGEST_NAME = 100


@transaction.atomic
def create_token(
    name: str,
    scopes: Collection[str] = (Scope.READ,),
    provider_id: int | None = None,
    last_day: date | None = None,
) -> tuple[Token, str]:
    """The token and its secret, which is never stored."""
    if not name.strip() or len(name) > _LONGEST_NAME:
        raise Refused(message("A name has from 1 to {limit} characters.", limit=_LONGEST_NAME))
    if provider_id and Scope.AUDIT in scopes:
        raise Refused(
            message("The audit trail covers every provider, so one's token cannot read it.")
        )
    if last_day and last_day < timezone.localdate():
        raise Refused(message("{day} has passed.", day=last_day))
    secret = _PREFIX + secrets.token_hex(32)
    token = Token(
        name=name.strip(),
        scopes=" ".join(each for each in Scope.values if each in scopes),
        provider_id=provider_id,
        expires_at=end_of(last_day) if last_day else None,
        beginning=secret[:9],
        digest=digest_of(secret),
    )
    trail.save(token)
    return token, secret


@transaction.atomic
def revoke(token: Token) -> None:
    if token.revoked_at is None:
        token.revoked_at = timezone.now()
        trail.save(token, action=Action.REVOKED)
