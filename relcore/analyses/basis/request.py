"""What a user asks of a basis value."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import OnTests
from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.core.verdict import Acceptance, Doubtable, checksum
from relcore.estimation.sample import Sample, conditions_of

USUAL_CONTENT, USUAL_CONFIDENCE = 0.9, 0.95
HANDBOOK_METHODS = {
    "normal": "Normal",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
    "nonparametric": "Distribution-free",
    "anova": "ANOVA",
}
ANNEX_D_METHODS = {"en1990-normal": "EN 1990, normal", "en1990-lognormal": "EN 1990, lognormal"}
BASIS_LABELS = {**HANDBOOK_METHODS, "gumbel": "Gumbel", **ANNEX_D_METHODS}
# These are chosen by `pool` and `modified_cv`, not by `method`.
POOLED_METHODS = {"pooled_std": "Pooled deviation", "pooled_cov": "Pooled c.o.v.", "modified_cv": "Normal"}


@dataclass(frozen=True)
class BasisRequest(OnTests, Doubtable):
    """A `return_period` stands for the content and the side."""

    sample: Sample
    method: str = "auto"
    content: float = USUAL_CONTENT
    confidence: float = USUAL_CONFIDENCE
    side: str = "lower"
    conditions: tuple[str, ...] | None = None
    accepted: tuple[Acceptance, ...] = ()
    pool: str | None = field(default=None, metadata={"label": "Conditions pooled by"})
    modified_cv: bool = field(default=False, metadata={"label": "Modified c.o.v."})
    return_period: float | None = None

    def __post_init__(self) -> None:
        checks.settle(
            self,
            method=checks.choice(self.method, "method", ["auto", *BASIS_LABELS]),
            content=checks.content(self.content),
            confidence=checks.confidence(self.confidence),
            side=checks.choice(self.side, "side", ("lower", "upper")),
            conditions=conditions_of(self.conditions, self.sample),
            pool=None if self.pool is None else checks.choice(self.pool, "way of pooling", ("std", "cov")),
            modified_cv=bool(self.modified_cv),
        )
        self._settle_return_period()
        self._check_pooling()
        self._check_method()

    def _settle_return_period(self) -> None:
        if self.return_period is None:
            return
        period = checks.number(self.return_period, "The return period", 2, 1e6)
        if self.content not in (USUAL_CONTENT, 1 - 1 / period):
            raise InputError("A return period sets the content, so give one or the other.")
        checks.settle(self, return_period=period, content=1 - 1 / period, side="upper")

    def _check_pooling(self) -> None:
        if self.pooled_method is None:
            return
        what = "Pooling" if self.pool else "The modified c.o.v."
        if self.method not in ("auto", "normal"):
            raise InputError(f"{what} is the handbook's for a normal. Choose that method or the recommended one.")
        if self.sample.known:
            raise InputError(f"{what} and a scatter known beforehand both set the scatter. Keep one of them.")
        if self.pool and len(set(self.conditions or ())) < 2:
            raise InputError("Pooling needs at least 2 conditions. Name their column (--condition), or do not pool.")

    def _check_method(self) -> None:
        if self.method == "gumbel" and self.side == "lower":
            raise InputError(
                "The Gumbel is for largest values, and would flatter a lower one. Ask for the upper value "
                "(--side upper), or use the Weibull."
            )
        if self.method in ANNEX_D_METHODS:
            if self.return_period or self.content not in (USUAL_CONTENT, 0.95) or self.confidence != USUAL_CONFIDENCE:
                raise InputError(
                    "EN 1990 Annex D sets its own fractiles and confidence. Leave the content, the return period and "
                    "the confidence out, or choose another method."
                )
            checks.settle(self, content=0.95)
        elif self.sample.known and self.method != "auto":
            self.sample.known.family(self.method)

    def subject(self) -> str:
        pooling = (self.pool, self.modified_cv) if self.pooled_method else ()
        return checksum(self.sample.content, self.conditions, self.method, self.side, *pooling)

    @property
    def pooled_method(self) -> str | None:
        if self.pool:
            return f"pooled_{self.pool}"
        return "modified_cv" if self.modified_cv else None

    def label(self, method: str) -> str:
        if method not in POOLED_METHODS:
            return BASIS_LABELS[method]
        return POOLED_METHODS[method] + (", modified c.o.v." if self.modified_cv else "")

    @property
    def sign(self) -> int:
        return 1 if self.side == "lower" else -1

    @property
    def failing_side(self) -> str:
        return "below" if self.side == "lower" else "above"

    @property
    def title(self) -> str:
        if self.return_period:
            return f"{wording.entered(self.return_period)}-year value"
        name = wording.basis_name(self.content, self.confidence)
        if self.method in ANNEX_D_METHODS:
            name = "characteristic value"
        return name if self.side == "lower" else f"upper {name}"
