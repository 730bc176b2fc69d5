"""Words that tell what a heading or a row's label stands for. They are evidence, and seldom decide alone."""

import functools
import re
from typing import Literal

from relcore.reading.cells import CODE, folded, is_unit

Meaning = Literal["statistic", "perhaps a statistic", "requirement", "setting"]

_EXTREME = r"min|max|minimum|maximum|mini|maxi|minimo|maximo|lowest|highest|smallest|largest"
_STATISTIC = (
    rf"{_EXTREME}|mean|average|avg|ave|median|mediane?a?|std|stdev|stddev|st dev|std dev\w*|sd|s d|standard dev\w*|"
    r"(standard|std) err\w*|sem|variance|var|range|count|sum|total|subtotal|cov|cv|c o v|c v|rsd|"
    r"coef\w*( of)?( var\w*)?|"
    r"skew\w*|kurtosis|mittel\w*|durchschnitt|standardabw\w*|stabw|variationsk\w*|spannweite|summe|anzahl|moyenne|"
    r"ecart type|media|promedio|desv\w*( \w+)?|dev std|gemiddelde|x bar|xbar|(number|no) of \w+|среднее|平均\w*|"
    r"標準偏差|标准差|mw|moy|ø|sigma|srednia|odchylenie( \w+)?|medel\w*|prumer|gennemsnit|ortalama|평균|표준편차"
)
_STRICT = re.compile(rf"((sample|overall|grand|arithmetic|(batch|lot) \w+) )?({_STATISTIC})( values?| of .*| all)?")
_LOOSE = re.compile(rf"\b({_STATISTIC})\b")
_REQUIREMENT = re.compile(
    r"\b(require\w*|req d|reqd|specifi(ed|cation)|spec (min|max|limit|value)\w*|(min|max)\w* spec|^spec$|"
    r"limits?$|[lu][sc]l|"
    r"nominal$|nominal value|target|characteristic|allowable|design value|[ab] basis|basis value|tolerance|fractile|"
    r"percentile|quantile|confidence|threshold|acceptance|criteri\w+|guaranteed|cpk?|k factor|soll\w*|grenzwert|"
    r"anforderung|charakterist\w*|exigence|mindest\w*|vorgabe|requis\w*|especific\w*|specifiee?|wymag\w*|"
    r"tol|drawing|(cert\w*|char) value|handbook|data ?sheet|literature|"
    r"theoretical|(reference|expected|predicted) value|規格\w*|标准值|要求\w*|норма)\b"
)
_SETTING = re.compile(
    r"\b(temp|temperature?|humidity|speed|rate|date|time|operator|machine|standard|version|page|gauge|gage|span|"
    r"load cell|preload|width|thickness|diameter|length|area|calibration|order|project|job|report|revision)\b"
)
_ID = re.compile(
    r"((test )?(specimen|sample|test|coupon|run|row|part|serial|item|batch|lot|proben?|eprouvette|heat|panel|"
    r"unnamed|probeta|muestra|provino|probka|piece|cube))?"
    r" ?(id|no|nr|num|number|index|label|name|0|)|"
    r"s n|sn|lp|year|jahr|date|censored|run ?outs?|status|failed|lab|operator"
)
_BATCH = r"batch|lot|heat|charge|melt|cast|panel|schmelze|lote|lotto|partia|ロット"
_BATCH_HEADING = re.compile(
    rf"((material|resin|fib(er|re)|prepreg|production|cure) )?({_BATCH})( ?(id|no|nr|num|number|code|name|label))?"
)
_ONE_BATCH = re.compile(rf"\b({_BATCH})( (no|nr))? ?(\w*\d\w*|(?<= )[a-z]\b|(?<= )[ivx]+\b)")
_ONE_GROUP = re.compile(r"(series|serie|set|group|condition|plate|day) ?\w{1,8}")
_FATE = re.compile(
    r"\b(br[eo]a?ke?n?|void|invalid|fail(ed)?|slip(ped)?|crack(ed)?|premature\w*|grips?|discard\w*|exclud\w*|damaged|"
    r"lost|error|abort\w*|scrap\w*|no (result|test|break)|not (valid|done)|ungultig|defekt)\b"
)
_SPECIMEN = re.compile(r"re ?test|repeat|redo|spare|extra|pilot|trial|reserve|first article|wdh|ersatz")
_EXCLUDED = re.compile(r"\b(invalid|not valid|excluded?|discard(ed)?|not included|do not use|ignore|ungultig)\b")


def without_unit(label: str) -> str:
    bare = re.sub(r"[:=] *-?[\d.,]+.*$|\s*[(\[].*[)\]]\s*:?$", "", label)
    head, _, last = bare.rpartition(" ")
    return folded(head if head and is_unit(last) and folded(last) != "min" else bare)


@functools.lru_cache(maxsize=4096)
def meaning(label: str, heading: str = "") -> Meaning | None:
    """Of a row's label. The words of the column's `heading` may follow a statistic, as in Mean strength."""
    if CODE.fullmatch(label):
        return None
    if label.startswith(("x̄", "X̄", "x̅", "X̅")):
        return "statistic"
    name = without_unit(label)
    own = folded(heading).split()
    if _STRICT.fullmatch(name) or _STRICT.fullmatch(" ".join(word for word in name.split() if word not in own)):
        return "statistic"
    if _REQUIREMENT.search(name):
        return "requirement"
    if _LOOSE.search(name):
        return "perhaps a statistic"
    return "setting" if label.endswith((":", "=")) or _SETTING.search(name) else None


def names_an_extreme(label: str) -> bool:
    """Min and Max also name test conditions."""
    return bool(re.search(rf"\b({_EXTREME}|nominal|mean|average)\b", folded(label)))


def names_min_or_max(label: str) -> bool:
    return bool(re.search(rf"\b({_EXTREME})\b", folded(label)))


def is_a_level(label: str) -> bool:
    """A word that names a condition or a person as readily as a summary."""
    return names_min_or_max(label) or folded(label).startswith("nominal")


def names_an_id(heading: str) -> bool:
    return bool(_ID.fullmatch(folded(heading))) or heading in ("N°", "Nº")


def names_a_specimen(label: str) -> bool:
    """One outside the numbered series, as Pilot or S3 repeat is, and Reserve factor is not."""
    words = [word for word in folded(label).split() if not re.search(r"\d", word) and word not in ("of", "specimen")]
    return bool(_SPECIMEN.fullmatch(" ".join(words)))


def is_symbol(label: str) -> bool:
    """Of a statistic, as testing machines print them. Letters label specimens too."""
    return without_unit(label) in ("x", "s", "v", "ν", "n", "σ", "μ", "m")


def names_batches(heading: str) -> bool:
    return bool(_BATCH_HEADING.fullmatch(folded(heading)))


def names_one_batch(title: str) -> bool:
    """As Batch 2 or Lot A does."""
    return bool(_ONE_BATCH.search(folded(title)))


def names_one_group(title: str) -> bool:
    return names_one_batch(title) or bool(_ONE_GROUP.fullmatch(folded(title)))


def tells_a_fate(text: str) -> bool:
    """Whether it could say what became of a specimen."""
    return bool(_FATE.search(folded(text)))


def excludes(text: str) -> bool:
    return bool(_EXCLUDED.search(folded(text)))


def ends_in_brackets(heading: str) -> bool:
    return heading.endswith((")", "]"))
