"""The papers whose figures are recomputed."""

from relcore.analyses.validate.papers import lee, park, picheny, rocha

PAPERS = {
    "picheny": ("Picheny, Kim and Haftka", picheny.figures),
    "picheny_earlier": ("Picheny, Kim and Haftka (earlier version)", picheny.earlier_figures),
    "rocha": ("Rocha and Riera", rocha.figures),
    "lee": ("Lee, Choi and Cha", lee.figures),
    "park": ("Park, Kim and Haftka", park.figures),
}
