"""Writes section 3 of the manual from the headers: function_pages.py VERSION FOLDER DEPFILE

Each header gets a page, and each of its functions, macros and types a link to that page.
"""

import re
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

import roff
from generated import ROOT, renew

HIDDEN = re.compile(r"/\*\* @cond \*/.*?/\*\* @endcond \*/", re.DOTALL)
DOCUMENTED = re.compile(
    r"^/\*\*(?P<comment>(?:(?!\*/).)*)\*/\n(?:\#if[^\n]*\n)*"
    r"(?:\#define[ ](?P<macro>\w+(?:\([^)]*\))?)"
    r"|(?P<type>(?:typedef[ ])?(?:struct|enum|union)[^;({]*\{.*?^\}[^;]*;|typedef[^;]*;)"
    r"|(?P<function>[^;{\#/]*\([^;{]*))",
    re.DOTALL | re.MULTILINE,
)
DECORATIONS = re.compile(r"\b(?:PLS_INLINE|PLS_IMPL_\w+)(?:\([^)]*\))?\s*")


@dataclass(frozen=True)
class Entry:
    name: str
    declaration: str
    comment: str


def uncomment(comment: str) -> str:
    return re.sub(r"^ \*? ?", "", comment, flags=re.MULTILINE).replace("@file", "").strip()


def inline(text: str) -> str:
    text = roff.escape(re.sub(r"(?<!\w)::(?=\w)", "", " ".join(text.split())))
    return re.sub(r"@p (\w+)", r"\\fI\1\\fP", re.sub(r"`(.*?)`|\*\*(.*?)\*\*", r"\\fB\1\2\\fP", text))


def prose(comment: str) -> str:
    page = ""
    comment = re.sub(r"@returns?\b", "\nReturns", re.sub(r"@retval (\S+)", r"- Returns `\1`:", comment))
    for index, part in enumerate(re.split(r"@code\S*\n|@endcode", comment)):
        for block in [part] if index % 2 else filter(str.strip, re.split(r"\n\n|\n(?=- )", part)):
            if index % 2 or block.lstrip("\n").startswith(("    ", "|")):
                page += roff.verbatim(block.strip("\n"))
            elif block.startswith("- "):
                page += f".IP \\(bu 2\n{inline(block[2:])}\n"
            else:
                page += f".PP\n{inline(block)}\n"
    return page


def entry_of(found: re.Match[str]) -> Entry:
    if found["macro"]:
        name, declaration = found["macro"].split("(")[0], f"#define {found['macro']}"
    elif found["type"]:
        declaration = DECORATIONS.sub("", found["type"]).replace("/**<", "/*")
        if "@private" in declaration:
            declaration = re.sub(r"\{.*\}", "{ ... }", declaration, flags=re.DOTALL)
        names = re.findall(r"\bpls_\w+(?=\)?\(|;$)|(?<=^enum )\w+", declaration)
        name = names[-1]
    else:
        prototype = " ".join(DECORATIONS.sub("", found["function"]).split())
        name = re.findall(r"(\w+)\(", prototype)[0]
        declaration = textwrap.fill(f"{prototype};", 70, subsequent_indent="    ")
    return Entry(name, declaration, uncomment(found["comment"]))


def page_of(header: Path, name: str, version: str) -> tuple[str, list[Entry], str]:
    """The page, what it describes, and its first sentence."""
    opening, source = header.read_text(encoding="utf-8").split("*/", 1)
    about = uncomment(opening.removeprefix("/**"))
    entries = [entry_of(found) for found in DOCUMENTED.finditer(HIDDEN.sub("", source))]
    brief = re.split(r"\.(?:\s|$)", " ".join(about.split()))[0].replace("`", "")
    names = ", ".join([name, *(entry.name for entry in entries if entry.name.islower())])
    page = f"{roff.heading(name, 3, version)}.SH NAME\n{roff.escape(names)} \\- {roff.escape(brief)}\n"
    declarations = "\n".join(entry.declaration for entry in entries)
    page += ".SH SYNOPSIS\n" + roff.verbatim(f"#include <plsync/{header.name}>\n\n{declarations}")
    page += f".SH DESCRIPTION\n{prose(about)}"
    page += "".join(f".SS {entry.name}\n{prose(entry.comment)}" for entry in entries)
    return page, entries, brief


def main(version: str, folder: Path, depfile: Path) -> None:
    headers = sorted((ROOT / "include/plsync").glob("*.h"), key=lambda h: (h.stem == "plsync", h))
    renew(folder, depfile, [ROOT / "include/plsync", *headers])
    index = ""
    for header in headers:
        name = "plsync" if header.stem == "plsync" else f"plsync-{header.stem}"
        page, entries, brief = page_of(header, name, version)
        page += ".SH SEE ALSO\n" + (index if name == "plsync" else ".BR plsync (3)\n")
        index += f".TP\n.BR {roff.escape(name)} (3)\n{roff.escape(brief)}.\n"
        (folder / f"{name}.3").write_text(page, encoding="utf-8")
        for entry in entries:
            (folder / f"{entry.name}.3").write_text(f".so man3/{name}.3\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
