"""The dashboard's shell, shared controls and cache."""

from pathlib import Path

SHELL = Path(__file__).resolve().parent / "shell.py"
