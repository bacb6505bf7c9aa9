"""Chinese and Korean bytes often read as Japanese, without an error and without a meaning."""

import re
from typing import BinaryIO

from tabular.decoding import ERRORS, GARBLED_AS_CP932
from tabular.messages import Message, Refused, message
from tabular.spelling import excerpt

_SAMPLE_BYTES = 1 << 20
_NAMES = {"cp932": "Shift_JIS (CP932)", "euc_jp": "EUC-JP"}
_FOREIGN = {"gb18030": "GBK", "cp950": "Big5", "cp949": "EUC-KR"}
# Most of any Japanese names and addresses, and about a tenth of what foreign bytes turn into.
_FAMILIAR = re.compile(
    "[あいうえおか-ぢつ-もやゆよ-ろわをんァ-ヶー々㈱㈲"
    "佐藤鈴木高髙橋田中伊渡辺邊邉山本村小林加吉口松井上清水斎斉齋崎﨑森池阿部石川下島前後岡長谷"
    "近坂遠青西福太三浦原野内金和竹柴酒工横宮大安丸今河武杉増平塚千葉久保岩桜沢澤菊地新古市北南"
    "東浜関黒尾永片秋星土堀荒望月江須菅服一二郎子美花男夫雄彦介助也之明正健直真幸恵裕洋陽智由香"
    "奈愛優翔樹史代里紀次隆浩博誠修茂勝義信昭秀俊英雅康弘孝達哲見株式会社有限合同商店事業務所産"
    "電気力建設製作医院学校法人都道府県区町丁目番号京阪名屋神戸国日年料手数契約値引]"
)
_LETTER = re.compile(r"[^\x00-\x7f\u3000\uff01-\uff5e]")
_WORD = re.compile(r"[^\x00-\x7f\s][^\t\r\n,;\"]*")
# These rows of EUC-JP hold rare kanji, and in GBK a quarter of everyday Chinese: 张, 杨, 周, 徐.
_RARE_IN_JAPANESE = range(0xD0, 0xD8)


def doubt_about(file: BinaryIO, encoding: str, has_japanese_header: bool) -> Message | None:
    """What to tell of a file that may be Chinese or Korean. Refuses one that surely is."""
    if encoding not in _NAMES:
        return None
    file.seek(0)
    sample = file.read(_SAMPLE_BYTES)
    if len(sample) == _SAMPLE_BYTES:
        sample = sample[: max(sample.rfind(b"\n"), sample.rfind(b"\r")) + 1]
    text = sample.decode(encoding, ERRORS)
    letters = set(_LETTER.findall(text))
    share = sum(1 for each in letters if _FAMILIAR.match(each)) / (len(letters) or 1)
    is_familiar = has_japanese_header or share > (0.5 if encoding == "euc_jp" else 0.3)
    garbled = GARBLED_AS_CP932.search(text) if encoding == "cp932" else None
    if not letters or (is_familiar and not garbled):
        return None
    for codec, name in _FOREIGN.items():
        try:
            sample.decode(codec)
        except UnicodeDecodeError:
            continue
        start = text.rfind("\n", 0, garbled.start()) + 1 if garbled else 0
        word = _WORD.search(text, start)
        doubt = message(
            "As {encoding}, the file says “{word}”, but it may be Chinese or Korean, in {other}. "
            "If the names are wrong, save it as UTF-8 (in Excel, “CSV UTF-8”) and import that.",
            encoding=_NAMES[encoding],
            word=excerpt(word and word[0]),
            other=name,
        )
        if encoding == "euc_jp" and _is_surely_chinese(letters):
            raise Refused(doubt)
        return doubt
    return None


def _is_surely_chinese(letters: set[str]) -> bool:
    rare = sum(each.encode("euc_jp", "replace")[0] in _RARE_IN_JAPANESE for each in letters)
    return rare >= max(3, len(letters) / 8)
