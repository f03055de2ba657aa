"""The quick reader of long text gives what the careful one does, or leaves it to that."""

import io

import numpy as np
import pytest

from minlfsr import read_terms
from minlfsr._reading import clean_text, opening

VALUES = np.random.default_rng(1).integers(-(10**9), 10**9, 30_000).tolist()


def rows(form, header=""):
    return header + "".join(form.format(i, value, i / 8) + "\n" for i, value in enumerate(VALUES))


TEXTS = {
    "lines": (rows("{1}"), {}),
    "titled": (rows("{1}", "# a remark\nvalue\n"), {}),
    "b-file": (rows("{0} {1}"), {}),
    "indexed": (rows("{0},{1}", "n,value\n"), {}),
    "named": (rows("{2};{1};{0}", "time;value;n\n"), {"column": "value"}),
    "tabs": (rows("{0}\t{2}\t{1}"), {"column": 3, "skip": 5}),
    "list": (str(VALUES), {}),
    "spaces": (" ".join(map(str, VALUES)), {}),
    "commas": (",".join(map(str, VALUES)), {}),
}
FAULTS = [
    "",
    "x",
    "1.5",
    "1,,2",
    "...",
    "7 8 9",
    "1,000",
    "- 1",
    "1-2",
    "1e3",
    "9" * 30,
    "\n",
    "?",
    "0",
]


def outcome(text, options):
    try:
        return read_terms(io.StringIO(text), **options).tolist()
    except ValueError as error:
        return str(error)


@pytest.mark.parametrize("name", TEXTS)
def test_clean_text_is_read_quickly(name, monkeypatch):
    text, options = TEXTS[name]
    monkeypatch.setattr(opening, "read_text", None)
    assert outcome(text, options) == VALUES[options.get("skip", 0) :]


@pytest.mark.parametrize("name", TEXTS)
def test_a_late_fault_is_treated_as_the_careful_reader_does(name, monkeypatch):
    monkeypatch.setattr(clean_text, "_SAMPLE", 2000)
    text, options = TEXTS[name]
    closer = "]" if text[0] == "[" else ""
    text = text[: text.index(str(VALUES[1500])) + len(str(VALUES[1500]))] + closer
    spoilt = [text.replace(str(VALUES[1000]), fault) for fault in FAULTS]
    spoilt.append(text.replace("\n1000", "\n1001"))
    careful = [outcome(own, options) for own in spoilt]
    monkeypatch.setattr(clean_text, "_SHORTEST", 5000)
    assert [outcome(own, options) for own in spoilt] == careful
