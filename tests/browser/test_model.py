import csv
import re

from tests.dashboard import download, fill, headline, pick, press, settle, text, upload, value_of, visit


def type_row(page, row, cells):
    """The table is drawn on a canvas, so it is filled in as a person would: by position and keyboard."""
    box = page.locator('[data-testid="stDataFrame"]').bounding_box()
    for across, value in cells.items():
        page.mouse.dblclick(box["x"] + across * box["width"], box["y"] + 50 + 30 * row, delay=60)
        page.locator("#portal").locator("input, textarea").fill(value)
        page.keyboard.press("Enter")
        settle(page)


def test_strength_less_load_from_nothing_and_a_slip_loses_nothing(page, url):
    visit(page, f"{url}/model?method=form")
    press(page, "Start blank")
    for place, (name, mean, std) in enumerate([("strength", "500", "40"), ("load", "350", "30")]):
        fill(page, f"name_{place}", name)
        fill(page, f"mean_{place}", mean)
        fill(page, f"std_{place}", std)
    box = page.locator(".st-key-control_draft_limit_states")
    empty = box.bounding_box()
    fill(page, "draft_limit_states", "strength - laod")
    assert "did you mean load?" in text(page)
    assert value_of(page, "draft_limit_states") == "strength - laod"
    invalid = box.bounding_box()
    fill(page, "draft_limit_states", "strength - load")
    assert "1.3×10⁻³" in headline(page)
    assert empty == invalid == box.bounding_box()
    card = page.locator(".relcore-card").bounding_box()
    assert invalid["x"] + invalid["width"] < card["x"]
    assert invalid["y"] + invalid["height"] < 768

    page.locator(".st-key-control_sized_0 label").click()
    settle(page)
    press(page, "Size it on the Design page")
    assert 350 + 3.719 * 50 < float(re.search(r"strength_nominal = ([\d.]+\d)", headline(page))[1]) < 540


def test_the_table_takes_edits_that_can_be_undone(page, url):
    visit(page, f"{url}/model?model=own")
    page.get_by_text("As a table").click()
    settle(page)
    type_row(page, 0, {0.12: "strength", 0.45: "500", 0.58: "40"})
    fill(page, "draft_limit_states", "strength - 380")
    assert "about 1.3" in headline(page)
    press(page, "Undo")
    press(page, "Undo")
    page.get_by_text("As a table").click()
    settle(page)
    assert [value_of(page, key) for key in ("name_0", "mean_0", "std_0")] == ["strength", "500", ""]


def test_a_plans_round_trip_reordered_with_gaps_and_semicolons(page, url, tmp_path):
    visit(page, f"{url}/model?model=convex")
    press(page, "Your solver", "tab")
    with open(download(page, "Plan (CSV)", tmp_path / "plan.csv"), encoding="utf-8-sig") as file:
        rows = [(row["id"], f"{15 - float(row['x1']) - float(row['x2']):.4f}") for row in csv.DictReader(file)]
    rows[4] = ("5", "")
    lines = [f"{run};{margin.replace('.', ',')}" for run, margin in rows[:0:-1]]
    (tmp_path / "results.csv").write_text("\n".join(["id;margin", *lines]))
    upload(page, "results", tmp_path / "results.csv")
    assert "of 48 finished runs" in headline(page)
    assert "Missing: 1 and 5." in text(page)


def test_a_pasted_formula_is_shown_back_and_the_review_tabs_answer(page, url, tmp_path):
    (tmp_path / "m.toml").write_text(
        "[variables]\n"
        'R = { family = "Weibull", shape = 20, scale = 520, characteristic = "5%", description = "<img src=x>" }\n'
        'S = { family = "normal", mean = 200, cov = 10% }\n'
        '[limit_states]\ng = "=R/SQRT(S²)"\n',
        encoding="utf-8",
    )
    visit(page, f"{url}/model")
    upload(page, "model_file", tmp_path / "m.toml")
    assert "1 doubt open" in headline(page)
    assert page.locator(".relcore-table sup").first.inner_text() == "2"
    fill(page, "draft_limit_states", "=R/SQRT(S²) - 1")
    assert " is met" in headline(page)
    press(page, "Factors", "tab")
    assert "resistance" in text(page)
    press(page, "What to change", "tab")
    assert "10% less scatter in <img src=x> gains" in text(page)
    press(page, "What if", "tab")
    pick(page, "varied", "Mean of S")
    fill(page, "vary_to", "400")
    assert "Sampling shows it met at" in headline(page)


def test_a_surrogates_rounds_go_on_in_another_visit(page, url, tmp_path):
    def solve_next_round():
        with open(download(page, "Download round", tmp_path / "round.csv"), encoding="utf-8-sig") as file:
            rows = [{**row, "margin": 4 - float(row["x1"]) / 10} for row in csv.DictReader(file)]
        with open(tmp_path / f"round-{rows[0]['id']}.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), delimiter=";")
            writer.writeheader()
            writer.writerows(rows)
        upload_round(file.name)

    def upload_round(path):
        page.locator('[class*="st-key-control_round_upload"] input[type=file]').set_input_files(path)
        page.wait_for_timeout(500)
        settle(page)

    (tmp_path / "m.toml").write_text('[variables]\nx1 = { family = "normal", mean = 0, std = 10 }\n')
    visit(page, f"{url}/model?model_tab=your-solver")
    upload(page, "model_file", tmp_path / "m.toml")
    press(page, "Use a surrogate")
    fill(page, "plan_budget", "60")
    solve_next_round()
    assert "Round 2" in headline(page)
    download(page, "All runs so far", tmp_path / "all.csv")

    visit(page, page.url)
    upload(page, "model_file", tmp_path / "m.toml")
    upload_round(tmp_path / "all.csv")
    assert "Round 2 still lacks" in headline(page)
    while "no verdict" in headline(page):
        solve_next_round()
    assert re.search(r"is met: Pf is about 3\.[0-3]×10⁻⁵", headline(page))
    press(page, "What matters", "tab")
    assert (" is met" in headline(page), "100%" in text(page)) == (True, True)


def test_a_row_typed_briskly_with_tab_is_taken_as_typed(page, url):
    visit(page, f"{url}/model")
    press(page, "Add a variable")
    for cell in ("wind", "gumbel", "25", "10%"):
        page.keyboard.type(cell, delay=40)
        page.keyboard.press("Tab")
    settle(page)
    assert [value_of(page, f"{key}_3") for key in ("name", "family", "mean", "cov")] == ["wind", "gumbel", "25", "10%"]
    assert "gumbel, mean 25, cov 10%" in text(page)
