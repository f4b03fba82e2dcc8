"""The tables of docs/verified.md. Run this file to bring them up to date."""

import re
import shlex
from collections.abc import Iterator

import checks

ROOT = checks.HERE.parents[1]
PAGE = ROOT / "docs/verified.md"


def table(heading: list[str], rows: list[list[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def passes(found: checks.Checks) -> str:
    def row(check: checks.Check) -> list[str]:
        models = "nine" if "models" in check.modes else "power" if "buffering" in check.modes else "rc11"
        only_labels = check.modes == ("labels",)
        ticks = ["yes" if mode in check.modes else "" for mode in ("labels", "weaken")]
        return [f"`{shlex.join(check.arguments)}`", "sc" if only_labels else models, *ticks]

    rows = [row(check) for check in found.checks]
    return table(["Arguments of `plsync-check`", "Models", "PL3", "Weakened"], rows)


def mutants(found: checks.Checks) -> str:
    by_file: dict[str, list[str]] = {}
    for mutant in found.mutants:
        by_file.setdefault(mutant.file, []).append(f"`{mutant.function}`")
    rows = [[f"`{file}`", str(len(names)), ", ".join(dict.fromkeys(names))] for file, names in by_file.items()]
    return table(["File", "Mutants", "In"], rows)


def survivors(found: checks.Checks) -> str:
    rows = [
        [f"`{key.file}`, `{key.function}`", f"{key.order} to {key.weakened_to}", reason]
        for key, reason in sorted(found.survivors.items())
    ]
    return table(["Where", "Weakening", "Why the order stays"], rows)


def weakened_in(source: str) -> Iterator[tuple[str, str]]:
    """Each PLS_WEAKENED in the code, as its function and "label as order"."""
    function = ""
    for line in re.sub(r"/\*.*?\*/", "", source, flags=re.DOTALL).splitlines():
        definition = re.match(r"(?:\w[\w\s*]*?)?\b(\w+)\(", line)
        function = definition[1] if definition else function
        for label, order in re.findall(r"PLS_WEAKENED\(PLS_(\w+), PLS_(\w+)\)", line):
            yield function, f"{label.lower()} as {order.lower()}"


def weakened() -> str:
    rows = []
    for path in sorted([*ROOT.glob("include/plsync/**/*.h"), *ROOT.glob("src/lib/*.[ch]")]):
        by_kind: dict[str, list[str]] = {}
        for function, kind in weakened_in(path.read_text()):
            by_kind.setdefault(kind, []).append(f"`{function}`")
        for kind, functions in sorted(by_kind.items()):
            rows.append([f"`{path.name}`", kind, ", ".join(dict.fromkeys(functions))])
    return table(["File", "Label and order", "In"], rows)


def current_page() -> str:
    found = checks.read()
    tables = {
        "passes": passes(found),
        "mutants": mutants(found),
        "survivors": survivors(found),
        "weakened": weakened(),
    }
    pattern = r"(<!-- table: (\w+) -->\n)(?:\|.*\n)*"
    return re.sub(pattern, lambda match: match[1] + tables[match[2]], PAGE.read_text())


if __name__ == "__main__":
    PAGE.write_text(current_page())
