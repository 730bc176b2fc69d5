import subprocess
import sys
from pathlib import Path

import psutil

from relcore.ui.navigation import PAGES
from tests import dashboard
from tests.dashboard import headline, visit


def test_the_wheel_serves_every_page_cold_from_any_folder_with_no_other_host(page, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parents[2], check=True, capture_output=True)
    site = tmp_path / "site"
    install = ["install", "--no-deps", "--no-index", "--target", site, *tmp_path.glob("*.whl")]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    with dashboard.serving(env={"PYTHONPATH": str(site)}) as (url, process):
        assert str(site / "relcore" / "dashboard" / "app.py") in psutil.Process(process.pid).cmdline()
        for path in sorted(set(PAGES) - {"validation"}):
            visit(page, f"{url}/{path}")
            assert headline(page), path
            assert not page.get_by_role("dialog").count(), path
    assert [address for address in requested if not address.startswith((url, "data:", "blob:"))] == []
