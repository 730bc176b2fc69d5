"""The dashboard in Chromium."""

import statistics
import sys
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measure import line
from relcore.examples.practice import starting_points
from tests import dashboard

BARE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py"))),
    *("--server.address=127.0.0.1", "--browser.gatherUsageStats=false", "--runner.postScriptGC=false"),
)
MOVES = 6  # each to a value that no cache has seen
SLIDERS = {
    "?example=ceramic&limit=180&family=weibull": ("target_pf", "confidence"),
    "?example=ceramic&limit=180": ("target_pf", "confidence"),
    "allowables": ("content", "confidence"),
    "model?model=vessel": ("target_pf", "confidence"),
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


def _timed(page, move):
    """In milliseconds. NaN where nothing changed, as at a slider's end."""
    page.evaluate("window.sent = window.drawn = undefined")
    move()
    return page.evaluate("window.drawn - window.sent")


@contextmanager
def _beside_the_bare_page():
    """Yields our page, and a function that times moves on it. They take turns with the bare page's, so that both meet
    the same load on the machine."""
    with (
        dashboard.serving() as (url, _),
        dashboard.serving(command=BARE) as (bare_url, _),
        dashboard.chromium() as browser,
    ):
        page, bare = dashboard.new_page(browser), dashboard.new_page(browser)
        for each in (page, bare):
            each.add_init_script(_STOPWATCH)

        def compare(label, path, move, most):
            dashboard.visit(bare, bare_url)
            dashboard.visit(page, f"{url}/{path}")
            turns = [
                (_timed(page, move), _timed(bare, partial(dashboard.slide, bare, "scale", "ArrowLeft")))
                for _ in range(MOVES)
            ]
            ours, yardstick = np.nanmedian(turns, axis=0)
            line(f"{label} over the bare page", ours / yardstick, f"{ours:.0f} ms, {yardstick:.0f} ms", most=most)

        yield page, compare


def sliders():
    with _beside_the_bare_page() as (page, compare):
        for path, keys in SLIDERS.items():
            for key in keys:
                label = f"{path.partition('?')[0] or 'test-data'}, {key}: redraw"
                compare(label, path, partial(dashboard.slide, page, key, "ArrowLeft"), 1.5)


def edits():
    with _beside_the_bare_page() as (page, compare):

        def raise_the_first_mean():
            dashboard.fill(page, "mean_0", f"{1.01 * float(dashboard.value_of(page, 'mean_0')):.6g}")

        for name in starting_points():
            compare(f"model, {name}: edit to answer", f"model?model={name}", raise_the_first_mean, 3)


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
