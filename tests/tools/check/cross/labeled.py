"""Seeded random programs with PL labels, of which about half are proper."""

from random import Random

# Each shape is threads of accesses: Store, Load or Await, a location, and the weakest proper label.
SHAPES = [
    "Sd:data Sf:loop | Af:loop Ld:data",
    "Sd:data Sf:loop | Af:loop Sg:loop | Ag:loop Ld:data",
    "Ld:data Sf:loop | Af:loop Sd:data",
    "Sx:race Ly:race | Sy:race Lx:race",
    "Sx:race Sy:race | Ly:race Lx:race",
    "Lx:race Sy:race | Ly:race Sx:race",
    "Sx:race Sy:race | Sy:race Sx:race",
    "Sx:race | Lx:race Sy:race | Ly:race Lx:race",
    "Sx:race | Sy:race | Lx:race Ly:race | Ly:race Lx:race",
    "Sd:data Sf:loop Sx:race Ly:race | Af:loop Sy:race Lx:race Ld:data",
]
PROPER = {
    "data": ["NONCOMPETING", "NONCOMPETING", "NONCOMPETING", "COMPETING"],
    "loop": ["LOOP", "LOOP", "LOOP", "SYNC"],
    "race": ["NONSYNC", "NONSYNC", "NONLOOP", "SYNC", "COMPETING"],
}
DOUBTFUL = {"data": ["NONSYNC"], "loop": ["NONSYNC", "NONORDERING"], "race": ["LOOP", "NONCOMPETING"]}


def generate(rng: Random) -> str:
    doubt = rng.choice((0.0, 0.0, 0.3, 1.0))
    lines = ["#include <plsync/atomic.h>", "#include <pthread.h>", "pls_atomic_u32 d, f, g, x, y;"]
    threads = rng.choice(SHAPES).split(" | ")
    for t, thread in enumerate(threads):
        accesses = [word.split(":") for word in thread.split()]
        if rng.random() < 0.3:
            accesses.insert(rng.randrange(len(accesses) + 1), [rng.choice("SL") + rng.choice("xy"), "race"])
        lines += [f"unsigned r{t}[{len(accesses)}];", f"static void *thread{t}(void *none)", "{"]
        for i, (access, role) in enumerate(accesses):
            label = "PLS_" + rng.choice((DOUBTFUL if rng.random() < doubt else PROPER)[role])
            lines += [{
                "S": f"    pls_store(&{access[1]}, {1 if role == 'loop' else 1 + t}, {label});",
                "L": f"    r{t}[{i}] = pls_load(&{access[1]}, {label});",
                "A": f"    pls_await_eq(&{access[1]}, 1, {label});",
            }[access[0]]]
        lines += ["    return none;", "}"]
    lines += ["int main(void)", "{", f"    pthread_t threads[{len(threads)}];"]
    lines += [f"    pthread_create(&threads[{t}], 0, thread{t}, 0);" for t in range(len(threads))]
    lines += [f"    pthread_join(threads[{t}], 0);" for t in range(len(threads))]
    return "\n".join([*lines, "}", ""])
