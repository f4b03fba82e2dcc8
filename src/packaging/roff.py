"""Text as it is written in a manual page."""

import re


def escape(text: str) -> str:
    text = text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")
    text = re.sub(r"[^\x00-\x7f]", lambda found: f"\\[u{ord(found[0]):04X}]", text)
    return re.sub(r"^\.", r"\\&.", text, flags=re.MULTILINE)


def heading(name: str, section: int, version: str) -> str:
    return f'.TH {escape(name.upper())} {section} "" "plsync {version}" "plsync manual"\n.nr HY 0\n.nh\n.ad l\n'


def verbatim(text: str) -> str:
    return f".PP\n.EX\n{escape(text.rstrip())}\n.EE\n"
