import base64
import io
import zipfile

import pytest

from tests.readers.krs.filings import account, filing, totals
from wycena.errors import InputError
from wycena.readers.krs import is_filing

SIGNER = "CN=Podpisujący, SERIALNUMBER=PESEL:00000000000"
PLAIN = filing()


def signature(content=""):
    return (
        '<ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#">'
        f"<ds:KeyInfo><ds:X509SubjectName>{SIGNER}</ds:X509SubjectName></ds:KeyInfo>"
        f"<ds:Object>{content}</ds:Object></ds:Signature>"
    )


def encoded(text):
    return base64.encodebytes(text.encode()).decode()


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return stream.getvalue()


def claims(tmp_path, content):
    path = tmp_path / "file"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return is_filing(path, path.read_bytes()[: 2**16])


WRAPPED = {
    "enveloped": filing(extra=signature()),
    "inline": signature(PLAIN),
    "base64": f"<Signatures>{signature(encoded(PLAIN))}{signature(encoded(PLAIN))}</Signatures>",
    "signed twice": signature(encoded(signature(encoded("\ufeff" + PLAIN)))),
    "epuap": f"<Dokument><Zalacznik>{encoded(PLAIN)}</Zalacznik>{signature()}</Dokument>",
    "trusted profile": (
        f"<PodpisanyPlik><Zalacznik><DaneZalacznika>{encoded(PLAIN)}</DaneZalacznika>"
        "</Zalacznik></PodpisanyPlik>"
    ),
    "zip": zipped(a_xml=PLAIN, a_xades=signature(), notes_pdf="%PDF-1.4"),
    "zip of a signature": zipped(a_xades=signature(encoded(PLAIN))),
    "utf-16": PLAIN.encode("utf-16"),
    "cp1250": ('<?xml version="1.0" encoding="windows-1250"?>' + PLAIN).encode("cp1250"),
    "long notes": filing(extra=f"<Plik><Zawartosc>{'A' * 11_000_000}</Zawartosc></Plik>"),
}


@pytest.mark.parametrize("form", WRAPPED)
def test_a_wrapped_statement_is_read_and_its_signer_is_not(read, tmp_path, form):
    assert claims(tmp_path, WRAPPED[form])
    batch = read(WRAPPED[form])
    assert totals(batch) == {2020: (1_000_000, 300_000)}
    assert set(batch.rows.plant) == {"Słoneczna Farma Sp. z o.o."}
    assert "PESEL" not in batch.rows.to_csv() + repr(batch.warnings)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (signature(), "detached signature"),
        (signature(encoded("%PDF-1.4")), "signed PDF"),
        (signature(PLAIN)[:-40], "damaged"),
        (signature().replace("CN=", "&Podpisujący;"), "damaged"),
        (signature(encoded('<!DOCTYPE a [<!ENTITY b "c">]>' + PLAIN)), "DOCTYPE"),
    ],
    ids=range(5),
)
def test_refusals_never_quote_the_signature(read, content, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(content)
    assert "Podpisujący" not in str(refusal.value)


def test_wrappers_have_a_depth_limit(read):
    text = PLAIN
    for _ in range(13):
        text = signature(encoded(text))
    with pytest.raises(InputError, match="limit of 12"):
        read(text)


def test_other_archives_are_not_claimed(tmp_path):
    assert not claims(tmp_path, zipped(rcn_gml="<FeatureCollection/>", rcn_xades=signature()))
    assert not claims(tmp_path, zipped(content_xml="<document/>", signed_xml=signature()))
    assert not claims(tmp_path, zipped(a_xml=PLAIN)[:-30])


def test_the_correction_in_a_zip_wins_in_either_order(read):
    correction = filing(account(scale=2000), prepared="2021-06-30")
    for archive in (zipped(a_xml=PLAIN, b_xml=correction), zipped(b_xml=correction, a_xml=PLAIN)):
        batch = read(archive)
        assert totals(batch) == {2020: (2_000_000, 600_000)}
        assert set(batch.rows.sheet) == {"b.xml"}


def test_two_versions_of_one_day_are_refused(read):
    with pytest.raises(InputError, match="same day give different figures for 2020"):
        read(zipped(a_xml=PLAIN, b_xml=filing(account(scale=2000))))


def test_a_later_statement_restates_a_year_but_not_its_length(read):
    first = filing(period=("2019-05-01", "2019-12-31"), generation="1-0", krs=None)
    batch = read(zipped(a_xml=first, b_xml=filing(account(), account(scale=500))))
    assert totals(batch) == {2019: (500_000, 150_000), 2020: (1_000_000, 300_000)}
    assert set(batch.rows[batch.rows.year == 2019]["flags"]) == {"not_twelve_months"}
