"""Finished solver runs, one JSON object a line, so that a killed study resumes."""

import json
import os
from pathlib import Path

from relcore.core.errors import InputError

FORMAT = 1


class Journal:
    """A line that cannot be read is passed over. Raises InputError on one from a newer relcore."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.finished: dict[str, list[float]] = {}
        for line in path.read_bytes().splitlines() if path.exists() else []:
            try:
                entry = json.loads(line)
                if entry["format"] > FORMAT:
                    raise InputError(f"{path} was written by a newer relcore. Upgrade, or use another folder.")
                self.finished[entry["key"]] = [float(value) for value in entry["outputs"]]
            except (json.JSONDecodeError, UnicodeDecodeError, KeyError, TypeError):
                continue  # cut off by a kill: that run is simply repeated

    def record(self, key: str, inputs: dict[str, float], outputs: list[float]) -> None:
        with open(self.path, "a", encoding="utf-8") as file:
            # The line break comes first, to close any line that a kill left open.
            file.write("\n" + json.dumps({"format": FORMAT, "key": key, "inputs": inputs, "outputs": outputs}))
            file.flush()
            os.fsync(file.fileno())
        self.finished[key] = outputs
