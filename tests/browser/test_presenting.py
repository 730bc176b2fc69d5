import pytest
from playwright.sync_api import expect

from tests import dashboard
from tests.dashboard import headline, press, settle, slide, visit

SMALLEST_TYPE = """chart => Math.min(...[...chart.querySelectorAll("svg text")]
    .filter((each) => each.textContent.trim()).map((each) => parseFloat(getComputedStyle(each).fontSize)))"""


@pytest.mark.parametrize("path", ["", "estimators", "bounds", "sampling", "dependence"])
def test_presenting_gives_large_type_a_full_chart_and_few_sliders(page, url, path):
    visit(page, f"{url}/{path}?present=1")
    chart = page.locator(".js-plotly-plot").first
    box = chart.bounding_box()
    assert chart.evaluate(SMALLEST_TYPE) >= 18
    assert box["width"] > 1250
    assert 768 * 0.85 < box["y"] + box["height"] <= 768
    assert 1 <= page.locator('[data-testid="stSlider"]:visible').count() <= 3
    assert not page.locator('[data-testid="stSidebar"]').is_visible()


def test_the_switch_keeps_the_answer_and_a_tab_comes_into_view(page, url):
    visit(page, url)
    slide(page, "target_pf", "End")
    before = page.locator(".relcore-card .headline").inner_text()
    press(page, "Present")
    assert "present=1" in page.url
    assert before in headline(page)
    press(page, "Stop presenting")
    assert "present" not in page.url
    press(page, "Ten estimators", "tab")
    box = page.locator(".js-plotly-plot").last.bounding_box()
    assert 0 < box["y"] < box["y"] + box["height"] < 768


def test_on_a_phone_the_inputs_come_first_and_the_menu_closes(browser, url):
    page = dashboard.new_page(browser, width=390, height=800, is_mobile=True, has_touch=True)
    visit(page, url)
    control = page.locator(".st-key-control_source").bounding_box()
    assert 0 <= control["x"] < 390
    assert control["y"] < page.locator(".relcore-card").bounding_box()["y"]
    page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_role("link", name="Bounds").click()
    settle(page)
    expect(page.get_by_role("link", name="Bounds")).not_to_be_in_viewport()
    assert "/bounds" in page.url
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= 390
    page.context.close()
