"""Seeded random programs, in families that each lean on one part of the checker."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from cross.program import READS, Instruction, Program

LOAD_ORDERS = ("relaxed", "acquire", "seq_cst")
STORE_ORDERS = ("relaxed", "release", "seq_cst")
FENCE_ORDERS = ("acquire", "release", "acq_rel", "seq_cst", "seq_cst")
UPDATE_ORDERS = ("relaxed", "acquire", "release", "acq_rel", "seq_cst")

Thread = list[Instruction]


def _access(rng: Random, kind: str, location: int, strong: float = 0.0) -> Instruction:
    orders = {"load": LOAD_ORDERS, "store": STORE_ORDERS}.get(kind, UPDATE_ORDERS)
    order = "seq_cst" if rng.random() < strong else rng.choice(orders)
    failures = {"seq_cst": LOAD_ORDERS, "acquire": LOAD_ORDERS[:2], "acq_rel": LOAD_ORDERS[:2]}
    failure = rng.choice(failures.get(order, LOAD_ORDERS[:1]))
    value = rng.choice((0, 1, 1)) if kind == "add" else rng.choice((1, 2))
    return Instruction(kind, location, order, value, rng.choice((0, 0, 1, 2)), failure)


def _fence(rng: Random) -> Instruction:
    return Instruction("fence", order=rng.choice(FENCE_ORDERS))


def _guarded(rng: Random, thread: Thread, op: Instruction, chance: float) -> Instruction:
    registers = [i for i, earlier in enumerate(thread) if earlier.kind in READS]
    if not registers or rng.random() >= chance:
        return op
    return replace(op, guard=(rng.choice(registers), rng.choice((0, 1, 1, 2))))


def mixed(rng: Random) -> list[Thread]:
    """Any operations, on one or two locations, with branches."""
    threads: list[Thread] = [[] for _ in range(rng.choice((2, 3, 3, 4)))]
    locations = rng.choice((1, 2, 2, 2))
    for step in range(rng.randint(5, 5 + locations)):
        thread = threads[step % len(threads)]
        if thread and rng.random() < 0.2:
            thread.append(_fence(rng))
        kind = rng.choice(("load", "store", *READS, "store"))
        thread.append(_guarded(rng, thread, _access(rng, kind, rng.randrange(locations)), 0.3))
    return threads


def ring(rng: Random) -> list[Thread]:
    """Each thread goes from one location to the next, as in the classic litmus tests."""
    count, strong = rng.choice((2, 2, 3)), rng.choice((0.0, 0.5, 0.8))
    threads: list[Thread] = []
    for t in range(count):
        first = rng.choice(("store", "store", "store", "load", "load", "add"))
        second = rng.choice(("store", "load", "load", "load", "cas"))
        thread = [_access(rng, first, t, strong)]
        if rng.random() < 0.3:
            thread.append(_access(rng, rng.choice(("load", "store")), t, strong))
        if rng.random() < 0.45:
            thread.append(_fence(rng))
        threads.append([*thread, _access(rng, second, (t + 1) % count, strong)])
        if first == "load" or rng.random() < 0.1:
            threads.append([_access(rng, rng.choice(("store", "store", "add")), t, strong)])
    return threads


def spinning(rng: Random) -> list[Thread]:
    """Raw spin loops: some make a lock, and some wait for a value that may never come."""
    threads: list[Thread] = []
    for _ in range(rng.choice((2, 2, 3))):
        body = _access(rng, rng.choice(("load", "store", "add")), 1)
        if rng.random() < 0.6:
            take = _access(rng, rng.choice(("exchange", "cas")), 0)
            free = replace(_access(rng, "store", 0), value=0)
            threads.append([replace(take, spins=True, value=1, expected=0), body, free])
        elif rng.random() < 0.5:
            wait = replace(_access(rng, "load", rng.randrange(2)), spins=True)
            threads.append([replace(wait, expected=rng.choice((0, 0, 1))), body])
        else:
            threads.append([body, _access(rng, "load", 0)])
    return threads


def racing(rng: Random) -> list[Thread]:
    """Messages passed along a chain. The data is accessed both plainly and atomically."""

    def data(plain: float) -> Instruction:
        op = _access(rng, rng.choice(("load", "store", "store")), 0)
        return replace(op, order="plain") if rng.random() < plain else op

    threads: list[Thread] = []
    for t in range(rng.choice((2, 2, 3))):
        thread: Thread = []
        if t > 0:
            thread.append(_access(rng, rng.choice(("load", "load", "add")), 1, 0.5))
        steps = [_fence(rng)] if rng.random() < 0.4 else []
        steps += [data(0.7)] + [data(0.3) for _ in range(rng.randrange(2))]
        steps += [_fence(rng)] if rng.random() < 0.4 else []
        steps += [replace(_access(rng, rng.choice(("store", "exchange")), 1, 0.4), value=3 * t + 3)]
        if t == 0 and rng.random() < 0.3:
            steps.append(Instruction("store", 1, "relaxed", 3))
        threads.append(thread + [replace(op, guard=(0, 3 * t)) if t else op for op in steps])
    if len(threads) == 2 and rng.random() < 0.4:
        threads.append([replace(_access(rng, "add", 1), value=0)])
    return threads


def sleeping(rng: Random) -> list[Thread]:
    """Futex waits and wakes on one word."""
    threads: list[Thread] = []
    for _ in range(rng.choice((1, 2, 2))):
        thread = [_access(rng, "store", 1)] if rng.random() < 0.5 else []
        thread += [Instruction("sleep"), _access(rng, "load", rng.randrange(2))]
        threads.append(thread + [Instruction("wake", value=1)] * rng.randrange(2))
    for _ in range(rng.choice((1, 1, 2))):
        thread = [_access(rng, rng.choice(("store", "exchange")), 0)]
        thread.append(Instruction("wake", value=rng.choice((1, 1, 9))))
        threads.append(thread[:: -1 if rng.random() < 0.15 else 1])
    rng.shuffle(threads)
    return threads


def asymmetric(rng: Random) -> list[Thread]:
    """Two threads with a light or a heavy fence between their accesses."""
    threads: list[Thread] = []
    for t in range(2):
        first = rng.choice(("store", "store", "load"))
        second = rng.choice(("store", "load", "load"))
        fence = Instruction(rng.choice(("light", "heavy")))
        threads.append([Instruction(first, t, value=1), fence, Instruction(second, 1 - t, value=2)])
    return threads


FAMILIES: tuple[Callable[[Random], list[Thread]], ...] = (
    *(mixed, ring, spinning, racing),
    *(mixed, ring, sleeping, ring, asymmetric),
)


def generate(seed: int) -> Program:
    threads = FAMILIES[seed % len(FAMILIES)](Random(seed))
    locations = 1 + max(op.location for thread in threads for op in thread)
    return Program(tuple(map(tuple, threads)), locations)
