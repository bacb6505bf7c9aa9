"""Postal codes, phone numbers and e-mail addresses, and the form in which names are searched."""

import re

from tabular.messages import Refused, message
from tabular.spelling import excerpt, fold, narrow
from tabular.texts import read_code, read_name

_DASHES = str.maketrans("ーｰ", "--")
_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+\.[^@\s,;<>.]+")
_LONGEST_EMAIL = 200
_ALIKE = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}  # hiragana to katakana
# Older systems have no small kana, and nobody can hear which form of a kanji is meant.
_PLAINER = str.maketrans(
    "ァィゥェォッャュョヮヵヶヂヅヲ髙﨑嵜𠮷邊邉齋齊斎澤濱濵廣櫻國嶋德惠眞",
    "アイウエオツヤユヨワカケジズオ高崎崎吉辺辺斉斉斉沢浜浜広桜国島徳恵真",
    "・･.,-ー−‐―\0",
)


def read_postal_code(value: object) -> str:
    """As 123-4567."""
    text = read_code(value).translate(_DASHES).removeprefix("〒").replace(" ", "")
    if not (found := re.fullmatch(r"([0-9]{3})-?([0-9]{4})", text)):
        raise _lost_zero(
            message("“{value}” is not a postal code of 7 digits.", value=excerpt(value))
        )
    return "-".join(found.groups())


def read_phone(value: object) -> str:
    text = read_code(value).translate(_DASHES)
    if not re.fullmatch(r"[0-9+() -]{1,20}", text) or not re.fullmatch(
        r"0[0-9]{9,10}|\+[0-9]{8,15}", re.sub(r"[() -]", "", text)
    ):
        raise _lost_zero(
            message("“{value}” is not a phone number with its area code.", value=excerpt(value))
        )
    return text


def _lost_zero(cause: object) -> Refused:
    return Refused(
        message(
            "{cause} If Excel has dropped a leading zero, format the column as Text (文字列).",
            cause=cause,
        )
    )


def read_email(value: object) -> str:
    text = narrow(read_name(value))
    if len(text) > _LONGEST_EMAIL or not (text.isascii() and _EMAIL.fullmatch(text)):
        raise Refused(message("“{value}” is not an e-mail address.", value=excerpt(value)))
    return text


def phone_digits(text: str) -> str:
    return re.sub("[^0-9]", "", re.sub(r"^\+81[ (-]*0?", "0", narrow(text)))


def as_heard(name: str) -> str:
    """Without width, script, spaces or the rarer forms of kanji: ﾔﾏﾀﾞ and やまだ are alike."""
    return (
        re.sub("[\ufe00-\ufe0f\U000e0100-\U000e01ef]", "", fold(name))
        .translate(_ALIKE)
        .translate(_PLAINER)
    )
