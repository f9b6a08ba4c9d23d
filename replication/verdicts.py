"""The legend: each verdict's stored name, its label and its meaning. Every page takes them from here."""

from typing import NamedTuple

SLIP_SHARE = 0.01  # a printed number this near to the right one is a slip


class Verdict(NamedTuple):
    label: str
    counted: str  # what follows a count of such claims
    meaning: str


VERDICTS = {
    "reproduced": Verdict(
        "Holds as printed",
        "hold as printed",
        "The claim holds at our main setting, and we only filled in what the paper leaves out. If its equations can be "
        "read in two ways, we take for the whole paper the reading that suits it better",
    ),
    "corrected": Verdict(
        "Holds after a correction",
        "hold after a correction",
        "It holds once we mend a misprint or an inconsistency, for which there is evidence besides this claim",
    ),
    "fitted": Verdict(
        "Holds after a repair of ours",
        "hold after a repair of ours",
        "It holds with a change to the model, or a value, that we picked so that the paper's results appear",
    ),
    "undecidable": Verdict(
        "Cannot be decided",
        "cannot be decided",
        "The paper gives nothing to measure. Or the claim fails at our main setting, but holds in the same model with "
        "another omitted value, another meaning of a word or a more accurate solver. The label says which",
    ),
    "not-reproduced": Verdict(
        "Not reproduced",
        "not reproduced",
        "It fails in our model of the paper at every setting that we tried. If it holds at the main setting in "
        "one of our alternative models, the label names that one",
    ),
    "contradicted": Verdict(
        "Contradicted",
        "contradicted",
        "It is false whatever values the paper leaves out, and however its sentence is fairly read",
    ),
}

SLIP = "slip"  # it is stored as a contradicted claim with a mark, and counted apart
LEGEND = VERDICTS | {
    SLIP: Verdict(
        "Small slip",
        "with a small slip in a number",
        f"A printed number that is wrong by under {100 * SLIP_SHARE:g}%, or in only one digit",
    )
}

SENSITIVE = (
    "The claim holds at our main setting or a sampled one, but in fewer than half of the sample. Or it holds with our "
    "meaning of a word, and fails with another fair one"
)

# Why a claim cannot be decided, by the stored name of the reason
NOTHING_TO_MEASURE = "nothing-to-measure"
OMITTED_VALUE = "omitted-value"
SEARCHED = "searched"
MEANING = "meaning"
ACCURACY = "accuracy"
REASONS = {
    NOTHING_TO_MEASURE: "nothing to measure",
    OMITTED_VALUE: "depends on an omitted value",
    SEARCHED: "holds only at a setting that we searched for",
    MEANING: "depends on what a word means",
    ACCURACY: "depends on the solver's accuracy",
}
