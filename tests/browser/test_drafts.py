"""Nothing that a visitor entered is lost, and none of it reaches a link, a server's disk or another visitor."""

from urllib.parse import parse_qs, urlsplit

from tests import dashboard
from tests.dashboard import fill, go_to, headline, paste_tests, pick, press, settle, slide, text, value_of, visit
from tests.samples import STRENGTHS, column


def reload(page):
    page.reload()
    settle(page)


def test_drafts_outlast_a_reload_and_a_restart_of_a_demo_that_stores_nothing(browser, page, tmp_path):
    port = dashboard.free_port()
    setup = {"port": port, "env": {"RELCORE_DEMO": "1", "RELCORE_DATA": str(tmp_path)}, "cwd": tmp_path}
    with dashboard.serving(**setup) as (url, _):
        visit(page, url)
        paste_tests(page, column(STRENGTHS), 431)
        pick(page, "family", "Normal")
        on_tests = headline(page)
        reload(page)
        assert headline(page) == on_tests
        go_to(page, "Decide", "Model")
        fill(page, "mean_0", "333.25")
        on_model = headline(page)
        assert parse_qs(urlsplit(page.url).query).keys().isdisjoint({"typed_model", "pasted"})
        first_visit = page.evaluate("window.relcoreTab.visit")
        stranger = dashboard.new_page(browser)
        visit(stranger, page.url)
        assert value_of(stranger, "mean_0") == ""
        stranger.context.close()
    with dashboard.serving(**setup):
        page.wait_for_function("old => window.relcoreTab.visit !== old", arg=first_visit)
        settle(page)
        assert headline(page) == on_model
        press(page, "Undo")
        assert value_of(page, "mean_0") == "355"
        press(page, "Redo")
        assert headline(page) == on_model
        other_tab = page.context.new_page()
        visit(other_tab, url)
        assert headline(other_tab) == on_tests
        press(other_tab, "Save or share")
        press(other_tab, "Delete my drafts…")
        press(other_tab, "Delete them")
        reload(other_tab)
        assert other_tab.evaluate("Object.keys(localStorage).filter((key) => key.startsWith('relcore'))") == []
    assert list(tmp_path.iterdir()) == []


def test_a_link_keeps_its_result_and_two_tabs_keep_their_models(page, url):
    visit(page, f"{url}/model?model=rod")
    as_linked = headline(page)
    link = page.url
    fill(page, "name_0", "first_tab")
    slide(page, "target_pf", "End")
    second = page.context.new_page()
    visit(second, link)
    assert headline(second) == as_linked
    fill(second, "name_0", "second_tab")
    fill(page, "mean_0", "400")
    reload(second)
    assert value_of(second, "name_0") == "second_tab"
    press(second, "Start blank")
    press(second, "Earlier")
    assert "second_tab" in text(second)
    second.get_by_role("button", name="first_tab").first.click()
    settle(second)
    assert value_of(second, "name_0") == "first_tab"


def test_back_and_forward_undo_a_control_but_bring_no_limit_to_other_tests(page, url):
    visit(page, url)
    first = headline(page)
    slide(page, "target_pf", "End")
    moved = headline(page)
    page.go_back()
    settle(page)
    assert headline(page) == first != moved
    page.go_forward()
    settle(page)
    assert headline(page) == moved

    paste_tests(page, column(STRENGTHS), 440)
    fill(page, "pasted", column([3 * value for value in STRENGTHS]))
    assert "Where does the part fail?" in text(page)
    page.go_back()
    settle(page)
    assert "Where does the part fail?" in text(page)
    press(page, "Undo")
    assert "below 440" in headline(page)
