"""Summaries of saved studies and drafts, by which they are listed and searched."""

import hashlib
import json
import re
import unicodedata
from dataclasses import asdict, dataclass

_SIZE_AND_UNIT = re.compile(r'(?<=\d) ?(mm|inch(?:es)?|in|")(?![a-z])')
# What stands between the words of a size, as in "Ø25 × 100" or "25x100". A comma before a digit is a decimal mark.
_SEPARATORS = re.compile(r"[×⌀;]|ø(?= ?\d)|(?<=[\d ])x(?=[\d ])|,(?!\d)")


def digest_of(text: str) -> str:
    """Return a fingerprint that tells whether two texts are the same."""
    return hashlib.sha256(text.encode()).hexdigest()


def _normalised(text: str) -> str:
    """Return the text in lower case, with each size joined to its unit and a point as the decimal mark."""
    text = _SEPARATORS.sub(" ", unicodedata.normalize("NFKC", text).casefold()).replace(",", ".")
    return _SIZE_AND_UNIT.sub(lambda match: "mm" if match[1] == "mm" else "in", text)


@dataclass(frozen=True)
class Summary:
    """The words by which a study is listed and found.

    `details` are shown under the title, and `keywords` are only searched. `digest` is the fingerprint of the study's
    text.
    """

    title: str
    details: str
    keywords: str
    digest: str

    def matches(self, search: str) -> bool:
        """Tell whether every word of the search occurs. A number counts from its first digit: 25 is not in 125."""
        known = _normalised(f"{self.title} {self.details} {self.keywords}")
        for word in _normalised(search).split():
            not_inside_number = r"(?<!\d)(?<!\d\.)" if word[0].isdigit() else ""
            if not re.search(not_inside_number + re.escape(word), known):
                return False
        return True


def summary_text(summary: Summary | None) -> str:
    """Return a summary as the JSON text that is stored, or "" for None."""
    return json.dumps(asdict(summary)) if summary else ""


def read_summary(text: str) -> Summary | None:
    """Read a stored summary. Return None if there is none yet, as in a library that was migrated."""
    try:
        return Summary(**json.loads(text))
    except (ValueError, TypeError):
        return None
