"""Reads the leases of `income.rent_roll_file` into the engagement, so that its run keeps them."""

from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from schemas.engagement import Engagement
from schemas.leases import RentRollFile
from wycena.errors import InputError, system_reason
from wycena.language import phrase
from wycena.readers.yaml_files import SpecFile


def rent_roll_paths(folder: Path, spec: Engagement) -> list[Path]:
    entry = getattr(spec.income, "rent_roll_file", None)
    return [entry_path(folder, entry)] if entry else []


def entry_path(folder: Path, entry: RentRollFile) -> Path:
    return folder / Path(entry.path.replace("\\", "/")).expanduser()


def with_rent_roll(file: SpecFile[Engagement]) -> SpecFile[Engagement]:
    """The file's leases go before those that the engagement lists."""
    income = file.spec.income
    if income is None or income.method != "investment" or income.rent_roll_file is None:
        return file
    from wycena.readers.rent_roll.table import read_leases

    entry = income.rent_roll_file
    path = entry_path(file.path.parent, entry)
    try:
        leases = read_leases(path, entry)
        digest = sha256(path.read_bytes()).hexdigest()
    except OSError as error:
        cause = phrase("cannot be read ({reason})", reason=system_reason(error))
        raise InputError(entry.path, cause, phrase("Check the path.")) from None
    if entry.sha256 not in (None, digest):
        raise InputError(
            entry.path,
            phrase("is not the file whose sha256 the engagement states"),
            phrase("Remove sha256 to read it as it is now."),
        )
    for name in sorted({x.name for x in leases} & {x.name for x in income.rent_roll}):
        raise InputError(
            entry.path,
            phrase("the lease '{name}' is in income.rent_roll too", name=name),
            phrase("Keep one of them."),
        )
    # `then` is now in each lease, where a what-if finds it.
    read = {"rent_roll_file": entry.model_copy(update={"sha256": digest, "then": None})}
    income = income.model_copy(update=read | {"rent_roll": (*leases, *income.rent_roll)})
    return replace(file, spec=file.spec.model_copy(update={"income": income}))
