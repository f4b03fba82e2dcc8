"""Small programs over a few shared words: what they mean, and how they are spelt in C."""

from dataclasses import dataclass, field

READS = ("load", "exchange", "add", "cas")

# An outcome gives each thread's registers, and then each location's final value.
Outcome = tuple[tuple[tuple[int, ...], ...], tuple[int, ...]]


@dataclass(frozen=True)
class Instruction:
    """One operation. What it reads goes to a register of its own, which is otherwise 0.

    The kinds are those of READS, and store, fence, light, heavy, sleep and wake.
    """

    kind: str
    location: int = 0
    order: str = "relaxed"  # Or "plain", for a load or store.
    value: int = 0
    expected: int = 0
    failure_order: str = "relaxed"
    spins: bool = False  # Repeat until it reads `expected`.
    guard: tuple[int, int] | None = None  # Run only if this register has this value.

    def written(self, old: int) -> int | None:
        """What a reading instruction writes after it has read `old`."""
        if self.kind == "cas":
            return self.value if old == self.expected else None
        return {"load": None, "exchange": self.value, "add": old + self.value}[self.kind]


@dataclass(frozen=True)
class Program:
    threads: tuple[tuple[Instruction, ...], ...]
    locations: int

    def instructions(self) -> list[Instruction]:
        return [instruction for thread in self.threads for instruction in thread]


@dataclass
class Behaviour:
    """All that a program can do under one model."""

    outcomes: set[Outcome] = field(default_factory=set)
    executions: int = 0
    faults: set[str] = field(default_factory=set)


def next_index(thread: tuple[Instruction, ...], registers: tuple[int, ...], index: int) -> int:
    """The first instruction from `index` on whose guard holds."""
    while index < len(thread):
        guard = thread[index].guard
        if guard is None or registers[guard[0]] == guard[1]:
            break
        index += 1
    return index


PRELUDE = """\
#include <pthread.h>
#include <stdatomic.h>
#include <plsync/atomic.h>

static int cas(int *word, int expected, int value, int order, int failure_order)
{
    __atomic_compare_exchange_n(word, &expected, value, 0, order, failure_order);
    return expected;
}
"""


def _order(name: str) -> str:
    return f"__ATOMIC_{name.upper()}"


def _assembly(op: Instruction) -> str:
    """As a compiler would write it for x86."""
    kind = "exchange" if op.kind == "store" and op.order == "seq_cst" else op.kind
    text = {
        "load": "movl %1, %0",
        "store": "movl %0, %1",
        "exchange": "xchgl %0, %1",
        "add": "lock; xaddl %0, %1",
        "cas": "lock cmpxchg %2, %1",
        "fence": "mfence" if op.order == "seq_cst" else "lfence",
    }[kind]
    operands = f'"+a"(r), "+m"(x{op.location}) : "r"({op.value}) : "memory"'
    return f'({{ int r = {op.expected if kind == "cas" else op.value}; asm volatile("{text}" : {operands}); r; }})'


def _expression(op: Instruction, spelling: str) -> str:
    word, order = f"x{op.location}", _order(op.order)
    if spelling == "assembly" and op.order != "plain":
        return _assembly(op)
    if spelling == "volatile" and op.order == "relaxed" and op.kind in ("load", "store"):
        return f"*(volatile int *)&{word}" + (f" = {op.value}" if op.kind == "store" else "")
    if spelling == "parts":
        word = f"whole.parts[{op.location}]"
    if op.order == "plain":
        return word if op.kind == "load" else f"{word} = {op.value}"
    return {
        "load": f"__atomic_load_n(&{word}, {order})",
        "store": f"__atomic_store_n(&{word}, {op.value}, {order})",
        "exchange": f"__atomic_exchange_n(&{word}, {op.value}, {order})",
        "add": f"__atomic_fetch_add(&{word}, {op.value}, {order})",
        "cas": f"cas(&{word}, {op.expected}, {op.value}, {order}, {_order(op.failure_order)})",
        "fence": f"__atomic_thread_fence({order})",
        "light": "atomic_signal_fence(memory_order_seq_cst)",
        "heavy": "pls_impl_model_heavy_fence()",
        "sleep": f"pls_impl_model_sleep(&{word}, {op.expected}, 0)",
        "wake": f"pls_impl_model_wake(&{word}, {op.value})",
    }[op.kind]


def _statement(op: Instruction, thread: int, index: int, spelling: str) -> str:
    guard = f"if (r{thread}_{op.guard[0]} == {op.guard[1]}) " if op.guard else ""
    if op.spins:
        return f"{guard}while ({_expression(op, spelling)} != {op.expected}) {{}}"
    register = f"r{thread}_{index} = " if op.kind in (*READS, "wake") else ""
    return f"{guard}{register}{_expression(op, spelling)};"


def to_c(program: Program, spelling: str = "built-ins") -> str:
    """The other spellings are "assembly", "volatile", and "parts" of one 16-byte word."""
    lines = [PRELUDE, *(f"int x{i};" for i in range(program.locations))]
    lines += ["union { __int128 all; int parts[4]; } whole;"]
    for t, thread in enumerate(program.threads):
        lines += [f"int r{t}_{i};" for i in range(len(thread))]
        lines += [f"static void *thread{t}(void *argument)", "{"]
        lines += ["    " + _statement(op, t, i, spelling) for i, op in enumerate(thread)]
        lines += ["    return argument;", "}"]
    numbers = range(len(program.threads))
    lines += ["int main(void)", "{", f"    pthread_t threads[{len(numbers)}];"]
    lines += [f"    pthread_create(&threads[{t}], 0, thread{t}, 0);" for t in numbers]
    lines += ["    __atomic_load_n(&whole.all, __ATOMIC_RELAXED);"] * (spelling == "parts")
    lines += [f"    pthread_join(threads[{t}], 0);" for t in numbers]
    lines += [f"    x{i} = whole.parts[{i}];" for i in range(program.locations) if spelling == "parts"]
    return "\n".join([*lines, "}", ""])
