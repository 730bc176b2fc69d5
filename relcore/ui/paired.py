"""The choice of paired measurements."""

import streamlit as st

from relcore.analyses.pairs.run import PairsRequest
from relcore.examples.datasets import paired_text
from relcore.reading.columns import measurement_columns, numeric_columns
from relcore.reading.several_columns import read_pairs
from relcore.ui import controls, data, show, state


def choose() -> PairsRequest:
    if isinstance(state.visit().opened, PairsRequest):
        return state.visit().opened
    left, middle, right = st.columns([1.6, 1, 1], gap="medium")
    with left:
        file = controls.upload(
            "pairs", "A file with two measurements a row", "Until you upload one, a generated example is shown."
        )
        name, content = file or ("Generated example", paired_text())
        table = data.table_of(content, "pairs_")
    headings = list(dict.fromkeys(table.headings[i] for i in [*measurement_columns(table), *numeric_columns(table)]))
    if len(headings) < 2:
        show.ask("The file needs two columns of numbers.")
    columns, sides = list[str](), list[str]()
    for place, column in enumerate((middle, right), 1):
        with column:
            options = {heading: heading for heading in headings if heading not in columns}
            columns.append(
                controls.choice(f"pair_{place}", f"Column {place}", options, "A measured quantity.", private=True)
            )
            ends = {"below": "Fails low", "above": "Fails high"}
            sides.append(
                controls.choice(f"pair_side_{place}", "Its dangerous end", ends, "Low for a strength, high for a load.")
            )
    return PairsRequest(*read_pairs(table, columns, name), (sides[0], sides[1]))
