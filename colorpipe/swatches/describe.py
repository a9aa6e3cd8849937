"""One record for each colour: its appearance, its notations and its match. XYZ in records has white at Y = 100."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import UsageError
from ..mapping import HK_FORMULAS
from ..mapping.hk_formulas import Formula
from ..measure import forward_only, notations
from ..measure.spectra import illuminant_of, metamerism, named_illuminant
from ..models import MODELS
from ..options import Options
from ..pipeline import Steps
from ..planning import Plan
from ..profile import load_profile
from ..profile.record import Profile, conditions_of
from ..utilities.planes import Array
from ..utilities.samples import quantise
from . import FORWARD_ONLY_HK, FORWARD_ONLY_MODELS
from .colours import Colours
from .correlates import correlates, real_colours

Record = dict[str, Any]


@dataclass(frozen=True)
class Question:
    """What to say about each colour. `model` and `hk` may be the forward-only ones, which Options does not take."""

    model: str
    hk: str = "off"
    notations: Sequence[str] = ()
    metamerism: str | None = None  # the test illuminant

    def require_inverse(self) -> None:
        if self.model in FORWARD_ONLY_MODELS:
            raise UsageError(f"--to: the model {self.model} has no inverse; these can match: {', '.join(MODELS)}")
        if self.hk == FORWARD_ONLY_HK:
            raise UsageError(f"--to: --hk {self.hk} only describes colours; these can match: {', '.join(HK_FORMULAS)}")


def _records(columns: Mapping[str, Any]) -> list[Record]:
    lists = [values.tolist() if isinstance(values, np.ndarray) else values for values in columns.values()]
    return [dict(zip(columns, map(_defined, row), strict=True)) for row in zip(*lists, strict=True)]


def _defined(value: Any) -> Any:
    """None where a formula has no answer, as some have none for black."""
    if isinstance(value, dict):
        return {key: _defined(part) for key, part in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _tristimulus(xyz: Array) -> dict[str, Array]:
    return dict(zip("XYZ", 100 * xyz, strict=True))


def _appearance(xyz: Array, source: Profile, question: Question) -> dict[str, Array]:
    conditions, real = conditions_of(source), real_colours(xyz)
    columns = correlates(question.model, real, conditions)
    if question.hk == FORWARD_ONLY_HK:
        columns["VAC"], columns["VCC"] = forward_only.nayatani_hk_factors(real, conditions)
    elif question.hk != "off":
        formula = Formula.under(question.hk, conditions)
        columns["apparent_lightness"] = formula.apparent(formula.scale.forward(real))
    return columns


def _metamerism(colours: Colours, source: Profile, test_name: str) -> Record:
    if colours.spectra is None or len(colours.names) != 2:
        raise UsageError("--metamerism needs a --table of exactly two spectra: the standard, then the sample")
    try:
        reference, test = illuminant_of(source.white), named_illuminant(test_name)
        index, difference = metamerism(colours.spectra, reference, test)
    except ValueError as error:
        raise UsageError(f"--metamerism: {error}") from error
    return {"index": index, "illuminant": test.name, "reference": reference.name, "reference_difference": difference}


def _matches(colours: Colours, steps: Steps, code_max: float) -> list[Record]:
    trace = steps.trace_xyz(colours.xyz) if colours.code is None else steps.trace(colours.code)
    light, code = steps.plan.destination_light, trace.code
    columns: dict[str, Any] = {**_tristimulus(trace.matched), "code": code.T, "code_values": code.T * code_max}
    if light.device.channels == 3:
        columns["hex"] = [f"#{bytes(rgb).hex()}" for rgb in quantise(code.T, "8").tolist()]
    columns["fits"] = light.fits(trace.matched)
    # --gamut none leaves code values beyond the range, which only a linear encoding can hold.
    columns["shown"] = _records(_tristimulus(light.decode(code if light.device.is_linear else code.clip(0, 1))))
    return _records(columns)


def describe(
    colours: Colours, source: Profile, question: Question, steps: Steps | None, code_max: float
) -> list[Record]:
    """With `steps`, each record also has its `match`."""
    columns: dict[str, Any] = {"name": colours.names, **_tristimulus(colours.xyz)}
    columns |= _appearance(colours.xyz, source, question)
    if question.metamerism is not None:
        columns["metamerism"] = 2 * [_metamerism(colours, source, question.metamerism)]
    for name in question.notations:
        columns[name] = getattr(notations, name.replace("-", "_"))(colours.xyz, conditions_of(source))
    if steps:
        columns["match"] = _matches(colours, steps, code_max)
    return _records(columns)


def on_srgb_screen(records: Sequence[Record], seen_under: Profile) -> list[list[int]]:
    """The 8-bit sRGB that looks like each record's X, Y and Z."""
    xyz = np.array([[record[axis] for record in records] for axis in "XYZ"], dtype=np.float64) / 100
    steps = Steps(Plan(seen_under, load_profile("srgb"), Options(gamut="clip", tone="none")))
    return quantise(steps.trace_xyz(np.nan_to_num(xyz)).code.T, "8").tolist()
