"""A warning as a client reads it: what was found, without the keys that would mend it."""

import re

from wycena.reports.input_names import input_label
from wycena.reports.wording import Wording

_BLOCKS = "land|construction|income|forecast|discount_rate|project|scenarios|uncertainty|overrides"
# A lease's name, inside a key, may hold spaces.
_KEY = re.compile(rf"(?<![\w.-])(?:{_BLOCKS})(?:\.[^.,;:]+(?=\.[a-z])|\.\w+)*\.[a-z_\d]+")
_NEXT_SENTENCE = re.compile(r"(?<=\.) (?=[A-ZĆŁŚŹŻ]|[a-z]+\.[a-z])")


def finding(say: Wording, text: str) -> str:
    """A key in the first sentence gets its label. A later sentence with one is advice, and goes."""

    def labelled(key: re.Match[str]) -> str:
        label = input_label(say, key[0])
        return label if label == key[0] else say("“{name}”", name=label)

    first, *later = _NEXT_SENTENCE.split(text)
    kept = [each for each in later if "`" not in each and not _KEY.search(each)]
    return " ".join([_KEY.sub(labelled, first), *kept])
