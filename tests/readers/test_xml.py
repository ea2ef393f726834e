import pytest

from wycena.errors import InputError
from wycena.readers import xml
from wycena.readers.limits import MOST_XML_DEPTH
from wycena.readers.xml import parse_xml, root_name, stream_features


def streamed(data, where="a.xml", size=200):
    blocks = (data[start : start + size] for start in range(0, len(data), size))
    return [feature.text for features in stream_features(blocks, where) for feature in features]


both = pytest.mark.parametrize("opener", [parse_xml, streamed])


@both
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_refused(tmp_path, opener, encoding):
    (tmp_path / "other").write_text("content")
    for entity in ('"text"', f'SYSTEM "{(tmp_path / "other").name}"'):
        text = f'<?xml version="1.0"?><!-- <a> --><!DOCTYPE a [<!ENTITY e {entity}>]><a>&e;</a>'
        with pytest.raises(InputError, match="DOCTYPE"):
            opener(text.encode(encoding), "a.xml")


@both
def test_an_undeclared_entity_is_damage(opener):
    with pytest.raises(InputError, match="damaged"):
        opener(b"<a><b><c>1&e;2</c></b></a>", "a.xml")


@both
def test_depth(opener):
    opener(b"<a>" * MOST_XML_DEPTH + b"</a>" * MOST_XML_DEPTH, "a.xml")
    for depth in (MOST_XML_DEPTH + 1, 100_000):
        with pytest.raises(InputError, match="deeper than the limit of 256"):
            opener(b"<a>" * depth + b"</a>" * depth, "a.xml")


@both
def test_damage_is_placed(opener):
    with pytest.raises(InputError, match=r"a\.xml, line 3: the XML is damaged"):
        opener(b"<a>\n<b>\n</c></a>", "a.xml")


def test_a_long_attachment_is_read():
    assert len(parse_xml(b"<a>" + b"x" * 11_000_000 + b"</a>", "a.xml").text) == 11_000_000


@pytest.mark.parametrize("size", [7, 31, 10_000])
@pytest.mark.parametrize("between", ["", "</m><m>", "</m><m/><m>"])
def test_each_feature_comes_once_and_whole(size, between):
    numbers = [str(number) for number in range(995, 1050)]
    text = "<root><m>" + between.join(f"<f>{number}</f>" for number in numbers) + "</m></root>"
    assert streamed(text.encode(), size=size) == numbers


def test_finished_features_are_freed():
    blocks = [b"<root>", *[b"<m><f/></m>" * 10] * 100, b"</root>"]
    held = [len(found[0].getroottree().getroot()) for found in stream_features(blocks, "a.xml")]
    assert max(held) <= 11


def test_one_endless_feature_is_refused(monkeypatch):
    monkeypatch.setattr(xml, "MOST_FEATURE_BYTES", 1000)
    with pytest.raises(InputError, match="one object is over the limit"):
        streamed(b"<root><m><f>" + b"<x/>" * 1000)


def test_root_name():
    assert root_name(b'\xef\xbb\xbf <?xml version="1.0"?>\n<!-- <b> --><x:a y="1">') == "a"
    assert root_name(b"Data;Cena <a>") is None
