"""Writes one C file with a function for each step of many of the catalog's algorithms."""

import re
from collections.abc import Iterable
from pathlib import Path

from manual import ROOT


def adapters(folder: str) -> list[Path]:
    return sorted((ROOT / "src/tools/catalog" / folder).glob("*.h"))


def sleeps(adapter: Path) -> bool:
    return "CATALOG_SLEEPS" in adapter.read_text(encoding="utf-8")


def steps_source(chosen: Iterable[Path]) -> str:
    template = (ROOT / "tests/ports/steps.c.in").read_text(encoding="utf-8")
    parts = []
    for adapter in chosen:
        parts.append(template.replace("@NAME@", adapter.stem).replace("@ADAPTER@", str(adapter)))
        macros = re.findall(r"#define (ADAPTER_\w+)", adapter.read_text(encoding="utf-8"))
        parts += [f"#undef {macro}\n" for macro in macros]
    return "".join(parts)
