"""RC11 by brute force: every reads-from and every coherence order, put to the axioms of Lahav,
Vafeiadis, Kang, Hur and Dreyer (2017)."""

from collections.abc import Callable, Iterator
from itertools import permutations, product
from typing import NamedTuple

from cross.program import Behaviour, Instruction, Program, next_index
from cross.relation import Relation

Name = tuple[int, int]  # An event: its thread, and its place there. Thread -1 initialises.
ACQUIRES = ("acquire", "acq_rel", "seq_cst")
RELEASES = ("release", "acq_rel", "seq_cst")


class Event(NamedTuple):
    name: Name
    kind: str  # R, W or F.
    order: str
    location: int = -1
    value: int = 0
    source: Name | None = None
    updates: bool = False  # The write of a read-modify-write.


class Run(NamedTuple):
    position: int
    registers: tuple[int, ...]
    events: tuple[Event, ...] = ()


def _step(run: Run, thread: int, op: Instruction, writes: list[Event]) -> Iterator[Run]:
    name, index = (thread, len(run.events)), run.position
    if op.kind in ("store", "fence"):
        store = Event(name, "W", op.order, op.location, op.value)
        event = store if op.kind == "store" else Event(name, "F", op.order)
        yield Run(index + 1, run.registers, (*run.events, event))
        return
    for source in writes:
        if source.location != op.location or (op.spins and source.value != op.expected):
            continue
        value = op.written(source.value)
        order = op.failure_order if op.kind == "cas" and value is None else op.order
        events = [Event(name, "R", order, op.location, source.value, source.name)]
        if value is not None:
            events.append(Event((thread, name[1] + 1), "W", order, op.location, value, None, True))
        register = 0 if op.spins else source.value
        registers = (*run.registers[:index], register, *run.registers[index + 1 :])
        yield Run(index + 1, registers, (*run.events, *events))


def _events(program: Program, runs: tuple[Run, ...]) -> list[Event]:
    initial = [Event((-1, i), "W", "initial", i) for i in range(program.locations)]
    return initial + [event for run in runs for event in run.events]


def _candidates(program: Program) -> Iterator[tuple[tuple[Run, ...], list[Instruction]]]:
    """Graphs with no cycle of program order and reads-from in which each thread has ended or is
    at a spin loop, and those loops."""
    start = tuple(Run(0, (0,) * len(thread)) for thread in program.threads)
    seen, pending = {start}, [start]
    while pending:
        runs = pending.pop()
        writes = [event for event in _events(program, runs) if event.kind == "W"]
        unfinished = []
        for t, (thread, run) in enumerate(zip(program.threads, runs)):
            index = next_index(thread, run.registers, run.position)
            if index == len(thread):
                continue
            unfinished.append(thread[index])
            steps = _step(run._replace(position=index), t, thread[index], writes)
            successors = {(*runs[:t], step, *runs[t + 1 :]) for step in steps}
            pending += successors - seen
            seen |= successors
        if all(op.spins for op in unfinished):
            yield runs, unfinished


class Graph:
    """What does not depend on coherence order."""

    def __init__(self, events: list[Event]) -> None:
        self.events, self.size = events, len(events)
        self.po = self.pairs(lambda a, b: a.name < b.name and a.name[0] in (-1, b.name[0]))
        self.loc = self.pairs(lambda a, b: a.location == b.location != -1)
        self.rf = self.pairs(lambda a, b: b.source == a.name)
        self.rmw = self.pairs(lambda a, b: b.updates and a.name == (b.name[0], b.name[1] - 1))
        self.fr = self.rf.inverse()
        self.fences = self.only(lambda e: e.kind == "F")
        self.sc = self.only(lambda e: e.order == "seq_cst")

        writes = self.only(lambda e: e.kind == "W")
        atomic = self.only(lambda e: e.order != "plain")
        chain = (self.rf @ self.rmw).closure().optional()
        rs = (writes & atomic) @ chain
        release = self.only(lambda e: e.order in RELEASES) @ (self.fences @ self.po).optional()
        acquire = (self.po @ self.fences).optional() @ self.only(lambda e: e.order in ACQUIRES)
        self.hb = (self.po | release @ rs @ self.rf @ atomic @ acquire).closure()

    def pairs(self, holds: Callable[[Event, Event], bool]) -> Relation:
        return Relation.where(self.size, lambda a, b: holds(self.events[a], self.events[b]))

    def only(self, holds: Callable[[Event], bool]) -> Relation:
        return Relation.of(self.size, ((i, i) for i, e in enumerate(self.events) if holds(e)))

    def coherent_orders(self, location: int) -> Iterator[tuple[int, Relation]]:
        """Each order of a location's writes that is coherent and atomic, with its final value."""
        writes = [i for i, e in enumerate(self.events) if (e.kind, e.location) == ("W", location)]
        for rest in permutations(writes[1:]):
            order = (writes[0], *rest)
            mo = Relation.of(self.size, zip(order, rest)).closure()
            if not (self.hb @ mo).irreflexive() or self.rmw & (self.fr @ mo @ mo):
                continue
            if (self.hb @ self.eco(mo).optional()).irreflexive():
                yield self.events[order[-1]].value, mo

    def eco(self, mo: Relation) -> Relation:
        return (self.rf | mo | self.fr @ mo).closure()

    def keeps_seq_cst(self, mo: Relation) -> bool:
        hb, elsewhere, fences = self.hb, self.po - self.loc, self.sc & self.fences
        scb = self.po | elsewhere @ hb @ elsewhere | (hb & self.loc) | mo | self.fr @ mo
        base = (self.sc | fences @ hb.optional()) @ scb @ (self.sc | hb.optional() @ fences)
        return (base | fences @ (hb | hb @ self.eco(mo) @ hb) @ fences).closure().irreflexive()

    def races(self) -> bool:
        conflict = self.loc & self.pairs(
            lambda a, b: a != b and "W" in (a.kind, b.kind) and "plain" in (a.order, b.order)
        )
        return bool(conflict - self.hb - self.hb.inverse())


def _may_be_atomic(events: list[Event]) -> bool:
    sources = [read.source for read, write in zip(events, events[1:]) if write.updates]
    return len(sources) == len(set(sources))


def explore(program: Program) -> Behaviour:
    behaviour = Behaviour()
    for runs, spinning in _candidates(program):
        events = _events(program, runs)
        if not _may_be_atomic(events):
            continue
        graph = Graph(events)
        for orders in product(*map(graph.coherent_orders, range(program.locations))):
            mo = Relation.of(graph.size, ())
            for _, order in orders:
                mo |= order
            if not graph.keeps_seq_cst(mo):
                continue
            memory = tuple(value for value, _ in orders)
            if graph.races():
                behaviour.faults.add("data race")
            if not spinning:
                behaviour.executions += 1
                behaviour.outcomes.add((tuple(run.registers for run in runs), memory))
            elif all(memory[op.location] != op.expected for op in spinning):
                behaviour.faults.add("hang")
    return behaviour
