"""The dashboard's shell, shared controls and cache."""

from pathlib import Path

from relcore.core.work import one_blas_thread

one_blas_thread()
SHELL = Path(__file__).resolve().parent / "shell.py"
