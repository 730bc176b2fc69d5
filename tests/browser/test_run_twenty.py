from tests.dashboard import settle, slide, visit


def test_twenty_campaigns_come_one_by_one_and_a_slider_clears_them(page, url):
    visit(page, f"{url}/estimators")
    page.evaluate(
        """window.counts = new Set();
        new MutationObserver(() => window.counts.add(document.querySelector(".relcore-campaign b")?.textContent))
            .observe(document, { subtree: true, childList: true, characterData: true });"""
    )
    page.get_by_role("button", name="Run 20").click()
    page.get_by_text("20 campaigns:").wait_for()
    settle(page)
    assert page.locator(".relcore-campaign b").inner_text() == "20 campaigns:"
    assert page.evaluate("window.counts.size") > 5
    slide(page, "n", "ArrowRight")
    assert not page.locator(".relcore-campaign").count()
