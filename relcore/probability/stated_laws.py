"""A law as a model states it: by moments or its own parameters; shifted, truncated, or the largest of several."""

import math
from collections.abc import Mapping

from relcore.core import checks
from relcore.core.errors import InputError
from relcore.probability import laws
from relcore.probability.derived_laws import Extreme, Fixed, Shifted, largest_of
from relcore.probability.law_from_moments import FAMILY_LABELS, Distribution, truncated
from relcore.probability.normal_and_extreme import LARGEST, NORMAL, SMALLEST

Parameters = Mapping[str, float]
MODEL_FAMILIES = (*FAMILY_LABELS, "gumbel_min", "gev")
MOMENTS = ("mean", "std", "cov")
ENDS = ("lower", "upper", "mode")
OWN_PARAMETERS = ("shape", "scale", "location", "log_mean", "log_std", "median")
PARAMETERS = (*MOMENTS, *ENDS, *OWN_PARAMETERS, "largest_of")

BOUNDED = ("uniform", "triangular", "beta")
SHIFTABLE = ("lognormal", "weibull", "gamma", "exponential")
_OWN_SETS = {
    "lognormal": [{"log_mean", "log_std"}, {"median", "cov"}, {"median", "log_std"}],
    "weibull": [{"shape", "scale"}],
    "gamma": [{"shape", "scale"}],
    "gumbel": [{"location", "scale"}],
    "gumbel_min": [{"location", "scale"}],
    "gev": [{"shape", "location", "scale"}],
}
_BY_MOMENTS = "mean with std or cov, of the variable itself"
_WAYS = {
    "lognormal": f"{_BY_MOMENTS}; log_mean and log_std, of its natural logarithm; or median with cov",
    "weibull": f"{_BY_MOMENTS}; or shape (the modulus) and scale (the 63.2% point). location shifts it",
    "gamma": f"{_BY_MOMENTS}; or shape and scale (one over the rate)",
    "gumbel": f"{_BY_MOMENTS}; or location (the mode) and scale (in the variable's unit, not its inverse)",
    "gev": "shape (positive for a heavy upper tail: SciPy's c with its sign turned), location and scale",
    "exponential": "mean (one over the rate). location shifts it",
    "uniform": "lower and upper, or mean and std",
    "triangular": "lower, mode and upper; or mean and std",
    "beta": f"{_BY_MOMENTS}; and lower and upper, unless its ends are 0 and 1",
}


def ways_of_giving(family: str) -> str:
    """A sentence for a refusal."""
    ways = _WAYS.get(family.removesuffix("_min"), f"{_BY_MOMENTS}. lower and upper cut it off")
    return f"The {family} family takes {ways}."


def _by_moments(family: str, given: Parameters) -> laws.Law:
    if family != "gumbel_min":
        return Distribution(family, **given).law
    if "mean" not in given:
        raise InputError(ways_of_giving(family))
    mirrored = Distribution("gumbel", **{**given, "mean": -given["mean"]}).law
    assert isinstance(mirrored, laws.LocationScale)
    return laws.LocationScale(SMALLEST, -mirrored.location, mirrored.scale)


def _lognormal(given: Parameters) -> laws.Law:
    centre = given["log_mean"] if "log_mean" in given else math.log(checks.positive(given["median"], "The median"))
    spread = (
        given["log_std"] if "log_std" in given else math.sqrt(math.log1p(checks.positive(given["cov"], "cov") ** 2))
    )
    centre = checks.number(centre, "log_mean, the mean of the natural logarithm,", -300, 300)
    return laws.LocationScale(NORMAL, centre, checks.number(checks.positive(spread, "log_std"), "log_std", 0, 5), True)


def _by_own_parameters(family: str, given: Parameters) -> laws.Law:
    if set(given) not in _OWN_SETS.get(family, ()):
        raise InputError(f"{ways_of_giving(family)} Here it has {', '.join(given) or 'none of these'}.")
    if family == "lognormal":
        return _lognormal(given)
    scale = checks.positive(given["scale"], "The scale")
    if family == "weibull":
        shape = checks.number(given["shape"], "A Weibull's shape", 0.1, 1e6)
        return laws.LocationScale(SMALLEST, math.log(scale), 1 / shape, True)
    if family == "gamma":
        return laws.Gamma(checks.number(given["shape"], "A gamma's shape", 1e-3, 1e12), scale)
    if family == "gev" and checks.number(given["shape"], "A GEV's shape", -2, 2):
        return Extreme(given["shape"], given["location"], scale)
    return laws.LocationScale(SMALLEST if family == "gumbel_min" else LARGEST, given["location"], scale)


def _is_by_moments(family: str, given: Parameters) -> bool:
    return family != "gev" and not set(given) & set(OWN_PARAMETERS)


def _shifted(family: str, given: dict[str, float], shift: float) -> laws.Law:
    """The moments are the variable's own, with the shift in them."""
    if "median" in given:
        raise InputError("With a location, give log_mean and log_std, or mean and std, in the place of the median.")
    if "mean" in given and _is_by_moments(family, given):
        mean = given["mean"]
        if mean <= shift:
            raise InputError(
                f"The mean ({mean:g}) is the variable's own, so it must lie over its location ({shift:g})."
            )
        if "cov" in given and "std" not in given:
            given["std"] = abs(mean) * given.pop("cov")
        given["mean"] = mean - shift
    return Shifted(_unshifted(family, given), shift)


def _unshifted(family: str, given: Parameters) -> laws.Law:
    return _by_moments(family, given) if _is_by_moments(family, given) else _by_own_parameters(family, given)


def _is_fixed(family: str, given: Parameters) -> bool:
    scatters = [given[key] for key in ("std", "cov") if key in given]
    return scatters == [0] and "mean" in given and family != "exponential" and _is_by_moments(family, given)


def base_law(family: str, given: Parameters) -> laws.Law:
    """Before truncation, and of one value rather than the largest of several. Raises InputError on a wrong set of
    parameters."""
    own = {key: value for key, value in given.items() if key != "largest_of"}
    if _is_fixed(family, own):
        return Fixed(checks.number(own["mean"], "The mean", own.get("lower", -1e150), own.get("upper", 1e150)))
    if "mode" in own and family != "triangular":
        raise InputError(f"Only the triangular family takes a mode. {ways_of_giving(family)}")
    if family not in BOUNDED:
        own = {key: value for key, value in own.items() if key not in ENDS}
    if family in SHIFTABLE and "location" in own:
        shift = own.pop("location")
        return _shifted(family, own, shift)
    return _unshifted(family, own)


def stated_law(family: str, given: Parameters) -> laws.Law:
    """Each of several values is truncated before the largest is taken."""
    law = base_law(family, given)
    if family not in BOUNDED and not isinstance(law, Fixed):
        law = truncated(law, given.get("lower"), given.get("upper"))
    if "largest_of" in given:
        return largest_of(law, checks.number(given["largest_of"], "largest_of", 1, 1e12))
    return law


def moments_of(law: laws.Law) -> tuple[float, float]:
    """Infinite for a GEV that has none, also where it is cut off below."""
    parent = law
    while hasattr(parent, "parent") and getattr(parent, "high", math.inf) == math.inf:
        parent = parent.parent
    exists = [math.isfinite(each) for each in parent.moments] if isinstance(parent, Extreme) else [True, True]
    mean, std = law.moments
    return mean if exists[0] else math.inf, std if exists[1] else math.inf


def base_moments(family: str, given: Parameters) -> tuple[float, float]:
    """Those of the base law, exactly where they are given."""
    if "mean" in given and ("std" in given or "cov" in given):
        return given["mean"], given["std"] if "std" in given else abs(given["mean"]) * given["cov"]
    return base_law(family, given).moments


def with_moments(family: str, given: Parameters, mean: float, std: float) -> dict[str, float]:
    """The parameters of the same kind of law, whose base has this mean and deviation. A shift, a truncation and a GEV's
    shape stay. Raises InputError where it has no moments."""
    old_mean, old_std = base_moments(family, given)
    if not math.isfinite(old_std):
        raise InputError("A GEV has no deviation from a shape of 0.5.")
    if family == "gev" or (family in ("uniform", "triangular") and "mean" not in given):
        stretch = std / old_std
        moved = {key: mean + stretch * (given[key] - old_mean) for key in ("location", *ENDS) if key in given}
        if family == "gev":
            return {**given, "location": moved["location"], "scale": stretch * given["scale"]}
        return {**given, **moved}
    kept = {key: value for key, value in given.items() if key in (*ENDS, "largest_of")}
    if family == "exponential":
        return {**kept, "mean": mean, "location": mean - std}
    if family in SHIFTABLE and "location" in given:
        kept["location"] = given["location"]
    return {**kept, "mean": mean, "std": std}
