from tests.dashboard import fill, give_limit, go_to, headline, paste_tests, pick, press, slide, text, upload, visit
from tests.samples import STRENGTHS, column


def test_pasted_results_give_a_verdict_and_a_slip_loses_nothing(page, url):
    visit(page, url)
    pick(page, "source", "Paste")
    slipped = column(STRENGTHS).replace("504.0", "5O4.0")
    fill(page, "pasted", slipped)
    assert "Line 4" in page.get_by_role("alert").inner_text()
    assert page.locator("textarea").input_value() == slipped
    fill(page, "pasted", column(STRENGTHS))
    give_limit(page, 440)
    assert "1×10⁻⁴ is not shown" in headline(page)
    slide(page, "target_pf", "End")
    assert "0.1 is met" in headline(page)


def test_a_heading_stays_text(page, url, tmp_path):
    heading = "a*b*c ![x](/nowhere.png) <img src=/nowhere.png>"
    (tmp_path / "a.csv").write_text(column(STRENGTHS, heading))
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    visit(page, f"{url}/?test-data_tab=probability-plot")
    pick(page, "source", "Upload")
    upload(page, "file", tmp_path / "a.csv")
    give_limit(page, 440)
    assert page.locator(".xtitle").last.text_content() == heading
    assert not [address for address in requested if "nowhere" in address]


def test_data_and_sliders_follow_the_visitor_from_coupons_to_a_sized_truss(page, url):
    visit(page, f"{url}/model?model=truss&confidence=0.9&target_pf=0.001")
    go_to(page, "Decide", "Test data")
    paste_tests(page, column([value / 2 for value in STRENGTHS]), 220)
    go_to(page, "Decide", "Allowables")
    assert "with 90% confidence" in headline(page)
    assert "Pasted: 12 values" in text(page)
    go_to(page, "Decide", "Test data")
    press(page, "Send to the model", "tab")
    pick(page, "send_as", "s1")
    press(page, "Send to the Model page")
    assert "allowing for the few tests" in headline(page)
    go_to(page, "Decide", "Design")
    assert "allowing for the few tests" in headline(page)


def test_a_second_paste_under_another_heading_before_any_limit(page, url):
    visit(page, url)
    press(page, "Paste your tests")
    fill(page, "pasted", column(STRENGTHS, "Lug strength (MPa)"))
    fill(page, "pasted", column([value / 10 for value in STRENGTHS], "Peak load (kN)"))
    give_limit(page, 60, "Above a limit")
    assert "above 60 kN" in headline(page)
