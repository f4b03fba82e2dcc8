"""The classic shapes, with each form and order of access under which C11 forbids their outcome."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

AT_LEAST = {
    "any": ("relaxed", "acquire", "release", "acq_rel", "seq_cst"),
    "acq": ("acquire", "acq_rel", "seq_cst"),
    "rel": ("release", "acq_rel", "seq_cst"),
    "both": ("acq_rel", "seq_cst"),
    "sc": ("seq_cst",),
}
# What can stand for a read, a write, a write over a known value, an increment and a fence.
FORMS = {
    "R": ("load", "fetch_or", "failed_cas"),
    "W": ("store", "exchange"),
    "S": ("store", "exchange", "fetch_add", "cas"),
    "I": ("fetch_add",),
    "F": ("fence",),
}
CANNOT = {"load": ("release", "acq_rel"), "store": ("acquire", "acq_rel")}

# An access is its kind, location, value and weakest order. A read's value is the forbidden one.
SHAPES = {
    "SB": ("Sx1:sc Ry0:sc | Sy1:sc Rx0:sc", ""),
    "SB+fences": ("Sx1:any F:sc Ry0:any | Sy1:any F:sc Rx0:any", ""),
    "SB+one-fence": ("Sx1:sc Ry0:sc | Sy1:any F:sc Rx0:any", ""),
    "MP": ("Sx1:any Sy1:rel | Ry1:acq Rx0:any", ""),
    "MP+fences": ("Sx1:any F:rel Sy1:any | Ry1:any F:acq Rx0:any", ""),
    "MP+release-sequence": ("Sx1:any Wy1:rel | Iy1:any | Ry2:acq Rx0:any", "y=2"),
    "LB": ("Rx1:any Sy1:rel | Ry1:acq Sx1:any", ""),
    "LB+fences": ("Rx1:any F:rel Sy1:any | Ry1:any F:acq Sx1:any", ""),
    "WRC": ("Sx1:any | Rx1:any Sy1:rel | Ry1:acq Rx0:any", ""),
    "WRC+fences": ("Sx1:any | Rx1:any F:both Sy1:any | Ry1:any F:acq Rx0:any", ""),
    "IRIW": ("Sx1:sc | Sy1:sc | Rx1:sc Ry0:sc | Ry1:sc Rx0:sc", ""),
    "IRIW+fences": ("Sx1:any | Sy1:any | Rx1:any F:sc Ry0:any | Ry1:any F:sc Rx0:any", ""),
    "2+2W": ("Wx1:sc Wy2:sc | Wy1:sc Wx2:sc", "x=1 y=1"),
    "2+2W+fences": ("Wx1:any F:sc Wy2:any | Wy1:any F:sc Wx2:any", "x=1 y=1"),
    "R": ("Sx1:sc Wy1:sc | Wy2:sc Rx0:sc", "y=2"),
    "S": ("Wx2:any Sy1:rel | Ry1:acq Wx1:any", "x=2"),
}


@dataclass(frozen=True)
class Access:
    form: str
    location: str
    value: int
    order: str
    reads: bool  # Its result is part of the outcome.

    def statement(self, slot: int) -> str:
        label, word = f"PLS_WEAKENED(PLS_NONLOOP, PLS_{self.order.upper()})", self.location
        if self.form == "fence":
            return f"pls_fence({label});"
        if self.form.endswith("cas"):
            call = f"pls_cas({word}, &seen, {self.value}, {label})"
            return f"{{ uint32_t seen = {9 * self.reads}; (void){call}; {f'*r{slot} = seen;' * self.reads} }}"
        operand = "" if self.form == "load" else f"{self.value * (not self.reads)}, "
        return f"{f'*r{slot} = ' if self.reads else '(void)'}pls_{self.form}({word}, {operand}{label});"


Thread = tuple[Access, ...]


@dataclass(frozen=True)
class Case:
    shape: str
    threads: tuple[Thread, ...]

    def __str__(self) -> str:
        return self.shape + ": " + " | ".join(", ".join(f"{a.form} {a.order}" for a in t) for t in self.threads)

    def outcome(self) -> list[str]:
        """Thread T leaves the result of its Nth read in the location rN_T."""
        results = [f"r{n}_{t}={read.value}" for t, thread in enumerate(self.threads)
                   for n, read in enumerate(a for a in thread if a.reads)]
        return results + SHAPES[self.shape][1].split()


def function(name: str, thread: Thread) -> str:
    body = " ".join(a.statement(sum(b.reads for b in thread[:i])) for i, a in enumerate(thread))
    head = f"void {name}(pls_atomic_u32 *x, pls_atomic_u32 *y, uint32_t *r0, uint32_t *r1)"
    return f"{head} {{ (void)x, (void)y, (void)r0, (void)r1; {body} }}"


def _choices(word: str) -> list[Access]:
    what, weakest = word.split(":")
    return [Access(form, what[1:2], int(what[2:] or 0), order, what[0] == "R")
            for form in FORMS[what[0]] for order in AT_LEAST[weakest] if order not in CANNOT.get(form, ())]


def cases() -> Iterator[Case]:
    """Each access in turn takes every form and order, among plain accesses and among updates."""
    for shape, (text, _) in SHAPES.items():
        choices = [[_choices(word) for word in thread.split()] for thread in text.split(" | ")]
        for forms in (("load", "store"), ("fetch_or", "exchange")):
            base = [tuple(next((a for a in each if a.form in forms), each[0]) for each in thread) for thread in choices]
            if len(base) > 2 and "exchange" in forms:
                yield Case(shape, tuple(base))
                continue
            for t, thread in enumerate(choices):
                for i, each in enumerate(thread):
                    for access in each:
                        changed = (*base[t][:i], access, *base[t][i + 1:])
                        yield Case(shape, (*base[:t], changed, *base[t + 1:]))


def relaxed(case: Case) -> Case:
    return Case(case.shape, tuple(tuple(replace(a, order="relaxed") for a in thread if a.form != "fence") for thread in case.threads))
