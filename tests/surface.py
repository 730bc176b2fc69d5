"""What programs may rely on. After adding to it on purpose, pin the addition: python -m tests.surface."""

import inspect
from pathlib import Path

import relcore
from relcore.cli import cli
from relcore.ui.navigation import PAGES

PINNED = Path(__file__).parent / "frozen" / "surface.txt"


def keys(content, place=""):
    if isinstance(content, dict):
        return {path for key, value in content.items() for path in {f"{place}.{key}", *keys(value, f"{place}.{key}")}}
    return {path for item in content for path in keys(item, place)} if isinstance(content, list) else set()


def surface():
    lines = {f"page /{path}" for path in PAGES} | {f"name {name}" for name in relcore.__all__}
    for name in set(relcore.__all__) - {"InputError", "__version__"}:
        public = getattr(relcore, name)
        lines |= {
            f"name {name}.{method}"
            for method, each in vars(public).items()
            if method[0] != "_" and (inspect.isfunction(each) or isinstance(each, classmethod | staticmethod))
        }
        for place, each in enumerate(inspect.signature(public).parameters.values()):
            default = "" if each.default is each.empty else f"={each.default!r}"
            lines.add(f"argument {name} {'*' if each.kind is each.KEYWORD_ONLY else place} {each.name}{default}")
    for name, command in cli.commands.items():
        lines |= {f"command {name} {flag}" for each in command.params for flag in [*each.opts, *each.secondary_opts]}
    return lines


if __name__ == "__main__":
    pinned = set(PINNED.read_text().splitlines()) if PINNED.exists() else set()
    PINNED.write_text("\n".join(sorted(pinned | surface())) + "\n")
