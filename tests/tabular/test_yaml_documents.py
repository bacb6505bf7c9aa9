import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tabular.messages import Refused
from tabular.yaml_documents import read_yaml, write_yaml


def test_every_scalar_but_null_stays_text():
    document = read_yaml(b"[0.10, 07-01, 010, no, 10:00, 2023-07-05, null, ~, 'null', '']")
    assert document == ["0.10", "07-01", "010", "no", "10:00", "2023-07-05", None, None, "null", ""]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_file_from_windows_is_read(encoding):
    assert read_yaml("text: |\r\n  ①見本\r\n".encode(encoding)) == {"text": "①見本\n"}


def test_merges_yield_to_own_keys_and_to_earlier_merges():
    document = read_yaml(b"a: &a {x: 1, y: [1]}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}")
    assert document["c"] == {"x": "3", "y": ["1"], "z": "2"}
    assert document["c"]["y"] is not document["a"]["y"]


@pytest.mark.parametrize(
    ("second_line", "cause"),
    [
        *(("a: 2", "twice"), ("b: !!float 1", "Tags"), ("b: &b [*b]", "alias"), ("b: *c", "alias")),
        *(("b: c: d", "not valid"), ("<<: 1", "mapping"), ("[b]: 1", "key"), ("---", "second")),
        *(("b: \x01", "control"), ("\u3000b: 1", "full-width"), ("b: {30: 1,234}", "quotes")),
    ],
)
def test_a_fault_is_refused_with_its_line(second_line, cause):
    with pytest.raises(Refused, match=f"Line 2: .*{cause}"):
        read_yaml(f"a: 1\n{second_line}\n".encode())


def test_written_yaml_is_readable():
    data = {"名": "見本", "on": True, "tiers": [{"to": 120, "price": "0.10"}], "text": "一\n二\n"}
    assert write_yaml(data) == (
        "名: 見本\non: true\ntiers:\n  - {to: 120, price: 0.10}\ntext: |\n  一\n  二\n"
    )


texts = (
    st.text(max_size=8)
    | st.text(" \n\r\t\u3000\x85\ufeff#:-,'\"?a1", max_size=8)
    | st.sampled_from(["null", "~", "<<", "---", "=", "123"])
)
documents = st.recursive(
    texts | st.none(), lambda inner: st.lists(inner) | st.dictionaries(texts, inner), max_leaves=8
)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(documents)
def test_any_text_comes_back_as_it_was_written(document):
    assert read_yaml(write_yaml(document).encode("utf-8-sig")) == document
