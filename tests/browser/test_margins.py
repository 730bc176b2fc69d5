from tests.dashboard import fill, go_to, headline, pick, press, settle, text, visit
from tests.samples import column


def test_three_tests_and_a_known_cov_meet_a_codes_target_and_a_slip_loses_nothing(page, url):
    visit(page, f"{url}/?source=paste&limit=400&family=normal")
    fill(page, "pasted", column([512, 498, 505], "Strength (MPa)"))
    press(page, "Type it, or use a code")
    pick(page, "target_code", "EN 1990 RC2, 50 years")
    page.keyboard.press("Escape")
    assert "EN 1990 RC2, 50 years) is not shown" in headline(page)
    page.locator("summary", has_text="Known beforehand").click()
    settle(page)
    pick(page, "known", "Its c.o.v.")
    fill(page, "known_cov", "3")
    assert "for 3%, give 0.03" in text(page)
    fill(page, "known_cov", "0.03")
    assert " is met" in headline(page)
    assert "below 400 MPa" in headline(page)
    assert "Margin of safety +0.18" in text(page)


def test_two_limits_outlast_a_visit_to_a_page_that_takes_one(page, url):
    visit(page, f"{url}/?side=outside&limit=400&upper_limit=540")
    before = headline(page)
    go_to(page, "Explore", "Bounds")
    pick(page, "basis", "Your own Test data")
    assert "one limit at a time" in text(page)
    go_to(page, "Decide", "Test data")
    assert headline(page) == before
    assert "below 400 or above 540 MPa" in before
