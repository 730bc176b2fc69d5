"""The dashboard in Chromium."""

import statistics
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from benchmarks.measure import line
from relcore.examples.practice import starting_points
from tests import dashboard

BARE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py"))),
    *("--server.address=127.0.0.1", "--browser.gatherUsageStats=false", "--runner.postScriptGC=false"),
)
SLIDERS = {
    "?example=ceramic&limit=180&family=weibull": ("target_pf", "confidence"),
    "?example=ceramic&limit=180": ("target_pf", "confidence"),
    "allowables": ("content", "confidence"),
    "model": ("target_pf", "confidence"),
    "design": ("target_pf", "confidence"),
    "estimators?n=30": ("n", "true_pf", "confidence"),
    "planner": ("true_pf", "target_pf", "chance"),
    "bounds": ("target_pf",),
    "bounds?basis=generated&n=128&max_cov=0.5": ("n", "max_cov"),
    "sampling": ("per_run", "runs"),
    "dependence?ratio=100": ("rho", "target_pf", "ratio"),
    "dependence?modes=8": ("modes",),
}
# From the moment the browser sends the change, which leaves out the slider's own fixed delay, to the last redraw of
# a chart or of the card.
_STOPWATCH = """
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) { window.sent ??= performance.now(); return send.call(this, data); };
new MutationObserver((changes) => {
  const answers = ".js-plotly-plot, .st-key-headline";
  if (changes.some((change) => change.target.closest?.(answers))) window.drawn = performance.now();
}).observe(document, { subtree: true, childList: true, attributeFilter: ["d", "transform"] });
"""


def _redraw(page, key):
    """The median over four values that no cache has seen, in milliseconds."""
    times = []
    for _ in range(4):
        page.evaluate("window.sent = window.drawn = undefined")
        dashboard.slide(page, key, "ArrowLeft")
        times.append(page.evaluate("window.drawn - window.sent"))
    return statistics.median(times)


@contextmanager
def _beside_the_bare_page():
    """Yields our page and address, and a function that times the bare page afresh."""
    with (
        dashboard.serving() as (url, _),
        dashboard.serving(command=BARE) as (bare_url, _),
        dashboard.chromium() as browser,
    ):
        page, bare = dashboard.new_page(browser), dashboard.new_page(browser)
        for each in (page, bare):
            each.add_init_script(_STOPWATCH)

        def yardstick():
            dashboard.visit(bare, bare_url)
            return statistics.median(_redraw(bare, "scale") for _ in range(2))

        yield page, url, yardstick


def sliders():
    with _beside_the_bare_page() as (page, url, yardstick):
        for path, keys in SLIDERS.items():
            bare = yardstick()
            for key in keys:
                dashboard.visit(page, f"{url}/{path}")
                ours = _redraw(page, key)
                label = f"{path.partition('?')[0] or 'test-data'}, {key}: redraw over the bare page"
                line(label, ours / bare, f"{ours:.0f} ms, {bare:.0f} ms", most=1.5)


def _edit(page):
    """The median over four means of the first variable that no cache has seen, in milliseconds."""
    mean = float(dashboard.value_of(page, "mean_0"))
    times = []
    for step in range(1, 5):
        page.evaluate("window.sent = window.drawn = undefined")
        dashboard.fill(page, "mean_0", f"{mean * (1 + step / 100):.6g}")
        times.append(page.evaluate("window.drawn - window.sent"))
    return statistics.median(times)


def edits():
    with _beside_the_bare_page() as (page, url, yardstick):
        for name in starting_points():
            bare = yardstick()
            dashboard.visit(page, f"{url}/model?model={name}")
            ours = _edit(page)
            line(
                f"model, {name}: edit to answer over the bare page",
                ours / bare,
                f"{ours:.0f} ms, {bare:.0f} ms",
                most=3,
            )


def start():
    def first_chart(**options):
        page, begun = dashboard.new_page(browser), time.perf_counter()
        with dashboard.serving(**options) as (url, _):
            page.goto(url)
            page.wait_for_selector(".js-plotly-plot .point, .js-plotly-plot .js-line", state="attached")
            taken = time.perf_counter() - begun
            page.context.close()
        return taken

    with dashboard.chromium() as browser:
        ours, bare = (
            statistics.median(first_chart(**options) for _ in range(3)) for options in ({}, {"command": BARE})
        )
    line("Cold start to first chart over the bare page", ours / bare, f"{ours:.1f} s, {bare:.1f} s")
