"""Where the dashboard's own files are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
DASHBOARD = PACKAGE / "dashboard" if (PACKAGE / "dashboard" / "app.py").exists() else PACKAGE.parent
