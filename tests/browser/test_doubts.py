from tests.dashboard import download, fill, headline, paste_tests, pick, press, save_review, text, visit
from tests.samples import DRIFTING, STRENGTHS, column


def accept(page, reason):
    press(page, "Accept…")
    page.get_by_label("Why does this not matter here?").fill(reason)
    press(page, "Accept the doubt")


def test_doubts_are_raised_settled_and_accepted_and_the_report_has_the_reason(page, url, tmp_path):
    reason = "Sorted by *thickness* <b>, see ![x](/nowhere.png)"
    visit(page, f"{url}/?target_pf=0.001")
    paste_tests(page, column(DRIFTING), 440)
    assert "is not shown, with 2 doubts open" in headline(page)
    press(page, "Name it…")
    press(page, "Normal")
    assert "is not shown, with 1 doubt open" in headline(page)
    accept(page, reason)
    assert "is met, with 1 doubt accepted" in headline(page)
    link = save_review(page, "Lug", "Wing")
    report = download(page, "Report", tmp_path / "r.html")
    press(page, "Close")
    fill(page, "pasted", column([*DRIFTING, 484.2]))
    assert "1 doubt open" in headline(page)

    visit(page, link)
    assert reason in text(page)
    press(page, "Go on from it")
    fill(page, "limit", "430")
    assert "is met, with 1 doubt accepted" in headline(page)
    press(page, "Withdraw")
    assert "1 doubt open" in headline(page)
    page.goto(report.as_uri())
    assert reason in page.locator(".doubt.accepted").inner_text()


def test_the_worst_condition_decides_and_an_unused_column_is_one_click_from_used(page, url):
    rows = [f"{value - drop},{name}" for name, drop in (("dry", 0), ("wet", 150)) for value in STRENGTHS]
    visit(page, url)
    paste_tests(page, "\n".join(["strength,Soak", *rows]), 360)
    press(page, "Use it…")
    press(page, "Use Soak as conditions")
    assert "is missed" in headline(page)
    assert "worst condition, wet" in headline(page)


def test_tests_typed_into_a_model_name_no_family(page, url):
    visit(page, f"{url}/model")
    pick(page, "model", "Your own")
    fill(page, "name_0", "strength")
    pick(page, "family_0", "from tests")
    fill(page, "tests_0", ", ".join(map(str, STRENGTHS)))
    fill(page, "draft_limit_states", "strength - 420")
    assert "worst plausible Weibull for strength" in headline(page)
    press(page, "Name it…")
    press(page, "strength: normal")
    assert "is met" in headline(page)


def test_confirmed_sizes_are_met_on_the_model_page(page, url):
    visit(page, f"{url}/design")
    press(page, "Check these sizes")
    assert "/model" in page.url
    assert "1×10⁻⁴ is met" in headline(page)
