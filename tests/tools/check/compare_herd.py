"""Compares plsync-check with herd7 on a set of litmus tests that lies outside the project.

usage: compare_herd.py FOLDER

FOLDER holds expected.tsv (test, model, verdict, states), and the tests or a tests.tar.xz of them.
"""

import csv
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path


def main(folder: Path) -> bool:
    with open(folder / "expected.tsv", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    with tempfile.TemporaryDirectory() as scratch:
        if (folder / "tests.tar.xz").exists():
            with tarfile.open(folder / "tests.tar.xz") as archive:
                archive.extractall(scratch)
            folder = Path(scratch)
        command = [os.path.abspath(os.environ["PLSYNC_CHECK"]), "--json", *(row["test"] for row in rows)]
        start = time.monotonic()
        done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True)
        seconds = time.monotonic() - start
    found = {result["subject"]: [result["model"], result["verdict"], str(len(result["states"]))]
             for result in json.loads(done.stdout)["results"]}
    wrong = [row for row in rows if found.get(row["test"]) != list(row.values())[1:]]
    for row in wrong:
        print(*row.values(), "but found", found.get(row["test"]))
    print(f"{len(rows) - len(wrong)} of {len(rows)} agree, in {seconds:.1f} s")
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
