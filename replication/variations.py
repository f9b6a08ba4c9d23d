"""The variations under which the audit measures a claim, and the names under which they are stored."""

import enum
from typing import NamedTuple


class Kind(enum.Enum):
    """The value begins the stored name."""

    DRAWN = "reading "  # a setting drawn from the ranges; its label is its number
    ALTERNATIVE = "rival: "  # an alternative repair
    KNOWN = "setting: "  # a claim's `holds_at`
    MEANING = "meaning: "  # one of a claim's `other_meanings`
    CONVERGED = "converged, "  # the converged case, refined once more
    SMALL_CHECK = ""  # of a claim's `varies`


class Variation(NamedTuple):
    kind: Kind
    label: str

    @classmethod
    def named(cls, name: str) -> "Variation":
        """From its stored name."""
        kind = next(kind for kind in Kind if name.startswith(kind.value))
        return cls(kind, name.removeprefix(kind.value))

    @property
    def name(self) -> str:
        return self.kind.value + self.label

    @property
    def phrase(self) -> str:
        """Words that can follow "it holds"."""
        return {
            Kind.DRAWN: f"in setting {self.label}",
            Kind.ALTERNATIVE: f"under the alternative “{self.label}”",
            Kind.KNOWN: f"at a further setting, with {self.label}",
            Kind.MEANING: f"with another meaning ({self.label})",
            Kind.CONVERGED: "in the converged result",
            Kind.SMALL_CHECK: f"with {self.label}",
        }[self.kind]


REFINED = Variation(Kind.CONVERGED, "refined")
