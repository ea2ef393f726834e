"""`python -m scripts.fuzz SECONDS [FOLDER ...]` passes spoilt inputs through every parser.

The inputs are made from data/ and from the folders. A fault is an exception other than an
InputError, a hang, a warning of Python's or a figure that is not finite. One input of each fault is
kept. The same --seed gives the same inputs. It needs Linux or macOS, for the timer.
"""

import argparse
import csv
import io
import json
import math
import re
import signal
import sys
import time
import traceback
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import yaml

from benchmarks import register_files as register
from data import EXAMPLES
from schemas.engagement import Engagement
from schemas.evidence import Feature
from schemas.leases import RentRollFile
from schemas.monitoring import MonitoringSettings
from schemas.run import AppraisalRun, ValuationRun
from scripts import slips
from wycena.errors import InputError
from wycena.intake.ingestion import check_file, stage_file, store_file
from wycena.intake.validation import validate
from wycena.language import translated
from wycena.methods.irr import every_rate
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.readers.cash_flows import read_cash_flows
from wycena.readers.options import ReadOptions
from wycena.readers.recognise import read_file
from wycena.readers.rent_roll.table import read_leases
from wycena.readers.yaml_files import SpecFile, parse_yaml, read_spec, read_text
from wycena.reports import write_report
from wycena.runs import appraisals, direct
from wycena.valuation.evidence import evidence_query
from wycena.web.forms import typed
from wycena.web.screens.features.pasting import pasted_grades
from wycena.workspace import Workspace

_ROOT = Path(__file__).parents[1]
_HANG_S = 15
_MOST_ROWS = 110
# Shares of the time, where not 1.
_SHARES = {"deeds": 4, "register": 2, "engagements": 5, "appraisals": 3, "hours": 2}
_SHARES_SMALL = ("typed", "pasted", "monitoring", "features", "catalogues", "comparables")
_DISTANCE = Feature(name="distance", label_en="distance", label_pl="odległość")
_RENT_ROLL = """Wykaz najemców na 31.12.2026
Lp.;Najemca;Pow. [m²];Stawka [zł/m²/m-c];Czynsz roczny [zł];Od;Do;Indeksacja;Rent free [mies.]
1;A;6 000;23,00;1 656 000,00;01.01.2024;31.12.2028;CPI;6
2;B;4000;15,50;;2027-03-01;2031-12-31;2%;
;Razem;10 000;;;;;;"""
_ENGLISH_ROLL = """Tenant;Area m2;Rent per m2 per month;Currency;Lease end;ERV per m2 per month
A;6000;4.9;EUR;2028-12-31;4.6
B;800;52;PLN;indefinite;"""
_FLOWS = "Rok;Projekt A;Projekt B\n2026;-1 000,50;-500\n2027;600;(20)\n2028;700;900\nNPV;123;4"
_FLOWS_ACROSS = "w tys. zł\nYear;0;1;2;3\nCash flow;-100;39.5;59;55"


@dataclass(frozen=True)
class Target:
    parser: str
    spoil: Callable[[Random], bytes]
    read: Callable[[Random, Path], object]


class Hang(BaseException):
    """No `except Exception` may swallow it."""


def _hang(*_: object) -> None:
    raise Hang


def _table(rows: slips.Rows, original: bytes, random: Random) -> bytes:
    chance = random.random()
    if chance < 0.15:
        is_book = original.startswith(b"PK")
        return slips.in_archive(random, original if is_book else _saved(random, rows))
    if chance < 0.25:
        return slips.encoded(random, slips.in_text(random, slips.as_csv(random, rows)))
    rows = slips.in_rows(random, rows)
    return (
        _saved(random, rows) if chance < 0.5 else slips.encoded(random, slips.as_csv(random, rows))
    )


def _saved(random: Random, rows: slips.Rows) -> bytes:
    if random.random() < 0.8:
        return slips.as_xlsx(random, rows)
    plain = [
        {at: re.sub(r"[\0-\x1f]", "", str(x)) for at, x in enumerate(row)} for row in rows[:30]
    ]
    pd.DataFrame(plain).to_excel(out := io.BytesIO(), engine="odf", header=False, index=False)
    return out.getvalue()


def _text(text: str, random: Random) -> bytes:
    content = slips.in_text(random, text).encode()
    return slips.zipped({"plik.xml": content}) if random.random() < 0.05 else content


def _document(values: Any, others: list[Any], dump: Callable[[Any], str], random: Random) -> bytes:
    if random.random() < 0.15:
        return slips.encoded(random, slips.in_text(random, dump(values)))
    return dump(slips.in_values(random, values, others)).encode()


def _register(write: Callable[..., Path], path: Path, random: Random) -> bytes:
    lots = [register.Lot([register.Plot(), register.Plot(500, "226101_1.0091.2")])]
    deals = [register.Deal(), register.Deal(lots, id="T2", deed="1/2024")]
    path.unlink(missing_ok=True)
    if write in (register.write_gml, register.write_wfs):
        return _text(write(path, deals).read_text("utf-8"), random)
    for _ in slips.few(random):
        part = random.choice([*deals, *lots, *lots[0].plots])
        unwritten = {"lots", "plots", "drawn_m2", "offset_m", "zoning"}
        name = random.choice(sorted(vars(part).keys() - unwritten))
        setattr(part, name, slips.slip(random, str(getattr(part, name))))
    lots[0].plots = [replace(plot, drawn_m2=random.choice([0, 1000])) for plot in lots[0].plots]
    try:
        return write(path, deals).read_bytes()
    except duckdb.Error:
        # The format cannot hold these values.
        return _register(write, path, random)


def _ingest(home: Workspace, options: ReadOptions, random: Random, path: Path) -> None:
    for batch in read_file(path, options):
        rows = validate(batch, path.name).rows
        assert not np.isinf(rows.select_dtypes("float").to_numpy(float)).any(), "not finite"
        for rejection in batch.rejections:
            translated(rejection.reason, "pl")
    if random.random() < 0.1:
        staged = stage_file(home, check_file(home, path, options, again=True))
        try:
            store_file(home, staged, keep=False)
        finally:
            staged.staging.close()


def _flows(_: Random, path: Path) -> None:
    for column in read_cash_flows(path, ReadOptions()):
        assert all(map(math.isfinite, column.flows)), "not finite"
        every_rate(column.flows)


def _leases(_: Random, path: Path) -> None:
    read_leases(path, RentRollFile(path=path.name))


def _typed(random: Random, path: Path) -> None:
    text = path.read_bytes().decode(errors="replace")
    for kind in ("number", "percent", "day"):
        for language in ("pl", "en"):
            typed.shown(text, kind, language)
            kept = typed.stored(text, kind, language)
            if not isinstance(kept, str):
                again = typed.stored(typed.shown(kept, kind, language), kind, language)
                assert again == kept, "what is shown is read as another value"


def _pasted(random: Random, path: Path) -> None:
    text, features = path.read_bytes().decode(errors="replace"), [*DEFAULT_FEATURES, _DISTANCE]
    cursor = random.randrange(2), random.randrange(-1, len(features))
    grades = pasted_grades(text, ["S1", "S2", "S3"], features, cursor, "pl")
    assert all(map(math.isfinite, grades.values())), "not finite"


def _calculate(home: Workspace, original: Path, random: Random, path: Path) -> None:
    """On the evidence of the unspoilt files, so no spoilt path is opened as data."""
    run: ValuationRun | AppraisalRun
    made = {"run_id": "a-v1", "engagement": "a", "version": 1, "product_version": "0"}
    if _yaml_kind(original) == "engagements":
        file = read_spec(path, Engagement)
        evidence = direct.evidence_with(home, evidence_query(file.spec), ())
        draft = direct.drafted(replace(file, path=original), evidence)
        run = ValuationRun.model_construct(**dict(draft), **made, created_at=datetime.now(UTC))
    else:
        spec = read_spec(path, appraisals.AppraisalSpec)
        files = appraisals.with_project(SpecFile(original, spec.text, spec.spec))
        found = appraisals.draft_appraisal(files, appraisals.gather_evidence(home, files))
        run = AppraisalRun.model_construct(**dict(found), **made, created_at=datetime.now(UTC))
    # A result refuses NaN and infinity, and a stored run must be read back.
    type(run.result).model_validate_json(run.result.model_dump_json())
    if random.random() < 0.15:
        write_report(run, random.choice(["html", "xlsx"]), "pl", path.with_name("report"))


def _yaml_kind(path: Path) -> str | None:
    keys = set(re.findall(r"^(\w+):", path.read_text("utf-8"), re.M))
    return "engagements" if "stage" in keys else "appraisals" if "method" in keys else None


def _rows(path: Path) -> slips.Rows:
    if path.suffix == ".xlsx":
        cells = openpyxl.load_workbook(path).worksheets[0].iter_rows(max_row=60, max_col=30)
        rows = [["" if cell.value is None else cell.value for cell in row] for row in cells]
        width = max((at + 1 for row in rows for at, x in enumerate(row) if x != ""), default=0)
        return [row[:width] for row in rows if any(row)]
    try:
        text = path.read_text("utf-8-sig")
    except UnicodeDecodeError:
        text = path.read_text("cp1250", errors="replace")
    lines = text.splitlines()[:_MOST_ROWS]
    return [row[:30] for row in csv.reader(lines, delimiter=max(";,\t", key="".join(lines).count))]


def _data_targets(path: Path, home: Workspace) -> Iterator[Target]:
    mapping = path.with_suffix(".yaml")
    is_mapped = mapping.exists() and not _yaml_kind(mapping)
    plain = ReadOptions(market="m", mapping=mapping if is_mapped else None)
    kind, options = "deeds", plain
    for each in (replace(plain, market=None, series="s"), plain):
        with suppress(InputError):
            kind, options = next(read_file(path, each)).kind, each
            break
    read = partial(_ingest, home, options)
    if path.suffix == ".json":
        values = json.loads(path.read_bytes())
        yield Target(kind, partial(_document, values, [values], json.dumps), read)
    elif path.suffix in (".xml", ".gml"):
        parser = "register" if kind == "deeds" else "filings"
        yield Target(parser, partial(_text, path.read_text("utf-8")), read)
    else:
        yield Target(kind, partial(_table, _rows(path), path.read_bytes()), read)


def _targets(folders: list[Path], scratch: Path) -> Iterator[Target]:
    home, paths = Workspace(scratch / "data"), [x for at in folders for x in sorted(at.rglob("*"))]
    for path in paths:
        if path.suffix in (".csv", ".xlsx", ".json", ".xml", ".gml"):
            yield from _data_targets(path, home)
    dump = partial(yaml.safe_dump, allow_unicode=True, sort_keys=False)
    specs = [path for path in paths if path.suffix == ".yaml" and _yaml_kind(path)]
    values = {path: parse_yaml(read_text(path), path.name)[1] for path in specs}
    valued = Workspace(scratch / "valued")
    for path, given in values.items():
        kind = str(_yaml_kind(path))
        if kind == "engagements":
            direct.ingest_listed(valued, path.parent, read_spec(path, Engagement).spec.files)
            given["uncertainty"] = given.get("uncertainty", {}) | {"draws": 200}
        others = [values[each] for each in specs if _yaml_kind(each) == kind]
        spoil = partial(_document, given, others, dump)
        yield Target(kind, spoil, partial(_calculate, valued, path))
    settings = MonitoringSettings().model_dump(mode="json")
    spoil = partial(_document, settings, [settings], dump)
    yield Target("monitoring", spoil, lambda _, path: read_spec(path, MonitoringSettings))
    read = partial(_ingest, home, ReadOptions(market="m"))
    for name in ("gml", "gml", "wfs", "geopackage", "parquet"):
        write = getattr(register, f"write_{name}")
        yield Target("register", partial(_register, write, scratch / "register"), read)
    for parser, reader, texts in (
        ("rent rolls", _leases, (_RENT_ROLL, _ENGLISH_ROLL)),
        ("cash flows", _flows, (_FLOWS, _FLOWS_ACROSS)),
    ):
        for text in texts:
            rows = [line.split(";") for line in text.splitlines()]
            yield Target(parser, partial(_table, rows, b""), reader)
    for text in ("1 234,50", "1,234.5", "8,125%", "-0.5", "31.12.2026"):
        yield Target("typed", partial(_keyed_in, text), _typed)
    for text in ("id\tregion\tdistance\r\nS1\t2\t1 250,5\r\nS2\t3\t4", "2\t1\n3\t2"):
        yield Target("pasted", partial(_text, text), _pasted)


def _keyed_in(text: str, random: Random) -> bytes:
    return slips.slip(random, slips.slip(random, text)).encode()


def _outcome(target: Target, random: Random, path: Path) -> str:
    """ "read", "refused", or the fault and its place in our code."""
    signal.setitimer(signal.ITIMER_PROF, _HANG_S)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuntimeWarning)
            try:
                target.read(random, path)
            except InputError as error:
                translated(error.text, "pl")
                return "refused"
        return next((f"{x.message} at {x.filename}:{x.lineno}" for x in caught), "read")
    except (Exception, Hang) as error:
        frames = traceback.extract_tb(error.__traceback__)
        *_, ours = (x for x in frames if Path(x.filename).is_relative_to(_ROOT))
        place = f"{Path(ours.filename).relative_to(_ROOT)}:{ours.lineno}"
        return f"{type(error).__name__} at {place}\n    {' '.join(str(error).split())[:160]}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def main() -> int:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("seconds", type=float, help="of processor time")
    options.add_argument("folders", type=Path, nargs="*")
    options.add_argument("--seed", default="1")
    options.add_argument("--only", nargs="+", help="parsers, as the summary names them")
    given = options.parse_args()
    signal.signal(signal.SIGPROF, _hang)
    kept = Path(mkdtemp(prefix="wycena-fuzz-"))
    faults: set[str] = set()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with TemporaryDirectory() as scratch:
        path, targets = Path(scratch, "input"), defaultdict(list)
        for target in _targets([EXAMPLES, *given.folders], Path(scratch)):
            targets[target.parser].append(target)
        spent = dict.fromkeys(given.only or targets, 0.0)
        shares = dict.fromkeys(_SHARES_SMALL, 0.3) | _SHARES
        while sum(spent.values()) < given.seconds:
            parser = min(spent, key=lambda name: spent[name] / shares.get(name, 1))
            name = f"{parser}-{given.seed}-{counts[parser].total()}".replace(" ", "-")
            random, started = Random(name), time.process_time()
            target = random.choice(targets[parser])
            content = target.spoil(random)
            path.write_bytes(slips.in_bytes(random, content) if random.random() < 0.06 else content)
            outcome = _outcome(target, random, path)
            is_fault = outcome not in ("read", "refused")
            counts[parser]["faults" if is_fault else outcome] += 1
            if is_fault and (kind := outcome.partition("\n")[0]) not in faults:
                faults.add(kind)
                (kept / name).write_bytes(path.read_bytes())
                print(f"{kept / name}: {outcome}", flush=True)
            spent[parser] += time.process_time() - started
    for parser, count in sorted(counts.items()):
        print(
            f"{parser}: {count.total()} inputs", *(f"{n} {x}" for x, n in count.items()), sep=", "
        )
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
