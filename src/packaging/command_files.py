"""Writes a command's manual page and completions from its --help and --list.

usage: command_files.py COMMAND PAGE BASH ZSH
"""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import roff

OPTION = re.compile(r"^  (?:(-\w), )?(-[-\w]+)(?: (\S+(?: \[\w+\])?))?(?: +|\n {3,})(.*(?:\n {8,}.*)*)", re.MULTILINE)
COMMANDS = ("plsync-run", "plsync-check", "plsync-sim", "plsync-bench")
BASH = """# Bash completion for {name}, generated from its --help and --list.
_{function}() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} names start= i
    COMPREPLY=()
    for ((i = 1; i < COMP_CWORD; i++)); do
        [[ ${{COMP_WORDS[i]}} == -- ]] || continue
        ! declare -F _command_offset >/dev/null || [[ {name} != plsync-run ]] || _command_offset $((i + 1))
        return
    done
    [[ $before != = ]] || before=${{COMP_WORDS[COMP_CWORD - 2]}}
    [[ $word != = ]] || word=
    case $before in
{cases}    *) [[ $word == -* ]] && names='{options}' || return 0 ;;
    esac
    [[ $word != *,* ]] || start=${{word%,*}},
    mapfile -t COMPREPLY < <(compgen -P "$start" -W "$names" -- "${{word##*,}}")
}}
complete -o default -F _{function} {name}
"""


@dataclass(frozen=True)
class Option:
    names: list[str]
    value: str
    help: str


def options_in(text: str) -> list[Option]:
    return [
        Option([name for name in found.group(1, 2) if name], found[3] or "", " ".join(found[4].split()))
        for found in OPTION.finditer(text)
    ]


def names_by_option(listing: str) -> dict[str, list[str]]:
    """--list is either a table, or indented names under headings such as "Locks:" and "--lock"."""
    found: dict[str, list[str]] = {}
    option = "--lock"
    has_kinds = listing.split()[:2] == ["name", "kind"]
    for line in listing.splitlines():
        words = line.split()
        if len(words) == 1 and not line.startswith(" "):
            option = "--" + words[0].lower().lstrip("-").removesuffix("s:")
        elif re.match(r"(  )?\w", line) and words[0] != "name":
            found.setdefault(f"--{words[1]}" if has_kinds else option, []).append(words[0])
    return found


def manual_page(name: str, version: str, text: str) -> str:
    usage, summary, *blocks = text.strip().split("\n\n")
    brief = re.split(r"[,.]\s", " ".join(summary.split()) + " ")[0]
    page = roff.heading(name, 1, version)
    page += f".SH NAME\n{roff.escape(name)} \\- {roff.escape(brief[0].lower() + brief[1:])}\n"
    page += ".SH SYNOPSIS\n" + roff.verbatim(re.sub(r"^\s*(Usage|or): ", "", usage, flags=re.MULTILINE))
    page += f".SH DESCRIPTION\n{roff.escape(summary)}\n.SH OPTIONS\n"
    for block in blocks:
        title, _, rest = block.partition("\n")
        if options_in(rest):
            page += f".SS {roff.escape(title.rstrip(':'))}\n"
            for option in options_in(rest):
                page += f".TP\n\\fB{roff.escape(', '.join(option.names))}\\fP \\fI{roff.escape(option.value)}\\fP\n"
                page += f"{roff.escape(option.help)}\n"
        elif title == "Examples:":
            page += ".SH EXAMPLES\n" + roff.verbatim(rest)
        elif "exit status" in title.lower():
            page += f".SH EXIT STATUS\n{roff.escape(block.removeprefix('Exit status: '))}\n"
        else:
            page += ".SH NOTES\n" + roff.verbatim(block)
    others = "".join(f".BR {roff.escape(other)} (1),\n" for other in COMMANDS if other != name)
    return f"{page}.SH SEE ALSO\n{others}.BR plsync (3)\n"


def bash(name: str, options: list[Option], names: dict[str, list[str]]) -> str:
    cases = "".join(f"    {option}) names='{' '.join(values)}' ;;\n" for option, values in names.items())
    valued = [flag for option in options if option.value for flag in option.names if flag not in names]
    return BASH.format(
        name=name,
        function=name.replace("-", "_"),
        cases=f"{cases}    {' | '.join(valued)}) return ;;\n",
        options=" ".join(flag for option in options for flag in option.names),
    )


def zsh(name: str, options: list[Option], names: dict[str, list[str]]) -> str:
    specs = []
    for option in options:
        for flag in option.names:
            action = " "
            if flag in names:
                action = f"_values -s , name {' '.join(names[flag])}"
            elif re.match("FILE|OLD|DIR|FOLDER", option.value):
                action = "_files -/" if option.value in ("DIR", "FOLDER") else "_files"
            about = re.sub(r"([][:\\])", r"\\\1", option.help)
            joint = "=" if flag.startswith("--") else "+"
            specs.append(f"*{flag}{joint}[{about}]:{option.value}:{action}" if option.value else f"{flag}[{about}]")
    specs.append("*::command:_normal" if name == "plsync-run" else "*:file:_files")
    quoted = ("'" + spec.replace("'", "'\\''") + "'" for spec in specs)
    return f"#compdef {name}\n# Generated from its --help and --list.\n_arguments -S \\\n  " + " \\\n  ".join(quoted) + "\n"


def main(command: Path, page: Path, for_bash: Path, for_zsh: Path) -> None:
    def ask(option: str) -> str:
        return subprocess.check_output([command.resolve(), option], encoding="utf-8")

    text, name = ask("--help"), command.name
    options = options_in(text)
    names = {flag: values for flag, values in names_by_option(ask("--list")).items() if f"  {flag} " in text}
    page.write_text(manual_page(name, ask("--version").split()[1], text), encoding="utf-8")
    for_bash.write_text(bash(name, options, names), encoding="utf-8")
    for_zsh.write_text(zsh(name, options, names), encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
