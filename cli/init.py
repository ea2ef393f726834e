"""`wycena init`."""

import json
from pathlib import Path

from cli.options import AsJson, Home
from cli.output import print_json, say
from data import EXAMPLES, PRACTICE_CASES
from wycena.errors import InputError


def init(folder: Path = Path(), /, *, home: Home = None, as_json: AsJson = False) -> None:
    """Copy commented example engagements, appraisals and their inputs. Nothing is overwritten.

    Parameters
    ----------
    folder
        Where to put them.
    """
    written, kept = [], []
    try:
        for name, content in _contents().items():
            path = folder / name
            if path.exists():
                kept.append(path)
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            written.append(path)
    except OSError as error:
        raise InputError(
            str(error.filename), f"cannot be written ({error.strerror})", "Name another folder."
        ) from None

    if as_json:
        print_json({"written": written, "kept": kept})
        return
    say(f"Wrote {len(written)} files in {folder.resolve()}")
    if kept:
        say(f"Left {len(kept)} files that were there already as they are.")
    starts = [folder / path.relative_to(EXAMPLES) for path in PRACTICE_CASES]
    say("Start from the nearest of these; README.md says what each shows:")
    for path in starts:
        say(f"  {path}")
    say(f"Next: wycena value {starts[0]} --direct")


def _contents() -> dict[Path, bytes]:
    from schemas.appraisal import AppraisalSpec
    from schemas.engagement import Engagement

    examples = sorted(
        {*EXAMPLES.glob("**/*.csv"), *EXAMPLES.glob("*/*.yaml"), EXAMPLES / "README.md"}
    )
    contents = {
        path.relative_to(EXAMPLES): path.read_bytes() for path in (*PRACTICE_CASES, *examples)
    }
    for name, model in (("engagement", Engagement), ("appraisal", AppraisalSpec)):
        schema = json.dumps(model.model_json_schema(), indent=1, ensure_ascii=False)
        contents[Path(f"{name}.schema.json")] = schema.encode()
    return contents
