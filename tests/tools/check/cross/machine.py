"""The hardware models, by trying every step of a machine with store buffers in every state."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple, TypeVar

from cross.program import Behaviour, Instruction, Program, next_index

T = TypeVar("T")
Name = tuple[int, int]  # A write: its thread and instruction.


class Write(NamedTuple):
    location: int
    value: int
    name: Name


INITIAL = (-1, 0)
BARRIER = Write(-1, 0, INITIAL)


@dataclass(frozen=True)
class Processor:
    index: int
    registers: tuple[int, ...]
    buffer: tuple[Write, ...] = ()
    sources: tuple[Name, ...] = ()
    asleep_on: int | None = None


@dataclass(frozen=True)
class State:
    processors: tuple[Processor, ...]
    memory: tuple[tuple[Write, ...], ...]  # For each location, every write that has reached it.

    def with_processor(self, number: int, processor: Processor) -> "State":
        return replace(self, processors=_replaced(self.processors, number, processor))

    def with_write(self, write: Write) -> "State":
        history = (*self.memory[write.location], write)
        return replace(self, memory=_replaced(self.memory, write.location, history))


def _replaced(items: tuple[T, ...], index: int, item: T) -> tuple[T, ...]:
    return (*items[:index], item, *items[index + 1 :])


def _flushes(state: State, number: int, model: str) -> Iterator[State]:
    processor = state.processors[number]
    for i, write in enumerate(processor.buffer):
        ahead = processor.buffer[:i]
        if ahead and (model != "pso" or write == BARRIER):
            return
        if all(other.location != write.location for other in ahead):
            rest = replace(processor, buffer=ahead + processor.buffer[i + 1 :])
            after = state.with_processor(number, rest)
            yield after if write == BARRIER else after.with_write(write)


def _drains(op: Instruction, model: str) -> bool:
    if op.kind in ("load", "light"):
        return False
    return op.kind not in ("store", "fence") or op.order == "seq_cst" or model == "sc"


def _read(state: State, number: int, op: Instruction, done: Processor, model: str) -> State | None:
    processor = state.processors[number]
    own = [write for write in processor.buffer if write.location == op.location]
    if own and model == "ibm370":
        return None
    seen = own[-1] if own else state.memory[op.location][-1]
    value = op.written(seen.value)
    if op.spins and seen.value != op.expected:
        if value in (None, seen.value):
            return None
        done = processor
    elif not op.spins:
        registers = _replaced(done.registers, processor.index, seen.value)
        done = replace(done, registers=registers, sources=(*done.sources, seen.name))
    state = state.with_processor(number, done)
    name = (number, processor.index)
    return state if value is None else state.with_write(Write(op.location, value, name))


def _wakes(state: State, number: int, op: Instruction, done: Processor) -> Iterator[State]:
    sleepers = [n for n, p in enumerate(state.processors) if p.asleep_on == op.location]
    for woken in combinations(sleepers, min(op.value, len(sleepers))):
        registers = _replaced(done.registers, done.index - 1, len(woken))
        after = state.with_processor(number, replace(done, registers=registers))
        for n in woken:
            after = after.with_processor(n, replace(after.processors[n], asleep_on=None))
        yield after


def _executions(state: State, number: int, op: Instruction, model: str) -> Iterator[State]:
    processor = state.processors[number]
    done = replace(processor, index=processor.index + 1)
    waited_for = state.processors if op.kind == "heavy" else (processor,)
    if _drains(op, model) and any(p.buffer for p in waited_for):
        return
    if op.kind in ("store", "fence", "light", "heavy"):
        write = Write(op.location, op.value, (number, processor.index))
        if op.kind == "store" and _drains(op, model):
            yield state.with_processor(number, done).with_write(write)
            return
        barrier = (BARRIER,) * (model == "pso" and op.order in ("release", "acq_rel"))
        buffer = done.buffer + barrier + (write,) * (op.kind == "store")
        yield state.with_processor(number, replace(done, buffer=buffer))
    elif op.kind == "sleep":
        yield state.with_processor(number, done)  # The value differs, or it wakes spuriously.
        if state.memory[op.location][-1].value == op.expected:
            yield state.with_processor(number, replace(done, asleep_on=op.location))
    elif op.kind == "wake":
        yield from _wakes(state, number, op, done)
    elif after := _read(state, number, op, done, model):
        yield after


def _successors(program: Program, state: State, model: str) -> Iterator[State]:
    for number, (thread, processor) in enumerate(zip(program.threads, state.processors)):
        yield from _flushes(state, number, model)
        index = next_index(thread, processor.registers, processor.index)
        if index < len(thread) and processor.asleep_on is None:
            ready = state.with_processor(number, replace(processor, index=index))
            yield from _executions(ready, number, thread[index], model)


def explore(program: Program, model: str) -> Behaviour:
    start = State(
        tuple(Processor(0, (0,) * len(thread)) for thread in program.threads),
        tuple((Write(location, 0, INITIAL),) for location in range(program.locations)),
    )
    behaviour, seen, pending = Behaviour(), {start}, [start]
    while pending:
        state = pending.pop()
        successors = set(_successors(program, state, model))
        pending += successors - seen
        seen |= successors
        if successors:
            continue
        if any(
            p.asleep_on is not None or next_index(thread, p.registers, p.index) < len(thread)
            for thread, p in zip(program.threads, state.processors)
        ):
            behaviour.faults.add("hang")
            continue
        behaviour.executions += 1
        registers = tuple(processor.registers for processor in state.processors)
        behaviour.outcomes.add((registers, tuple(writes[-1].value for writes in state.memory)))
    return behaviour
