#include "simulator/schedule.h"

static void put_at(sim_run_t *run, sim_core_t *core, size_t place)
{
    run->schedule[place] = core;
    core->place = place;
}

static void sift(sim_run_t *run, sim_core_t *core, size_t place)
{
    sim_core_t **heap = run->schedule;

    for (; place > 1 && sim_precedes(core, heap[place / 2]); place /= 2)
        put_at(run, heap[place / 2], place);
    for (size_t child = 2 * place; child <= run->schedule_size; child = 2 * place) {
        if (child < run->schedule_size && sim_precedes(heap[child + 1], heap[child]))
            child++;
        if (!sim_precedes(heap[child], core))
            break;
        put_at(run, heap[child], place);
        place = child;
    }
    put_at(run, core, place);
}

void sim_schedule_put(sim_run_t *run, sim_core_t *core)
{
    sift(run, core, core->place != 0 ? core->place : ++run->schedule_size);
}

void sim_schedule_remove(sim_run_t *run, sim_core_t *core)
{
    if (core->place == 0)
        return;
    sim_core_t *last = run->schedule[run->schedule_size--];
    if (last != core)
        sift(run, last, core->place);
    core->place = 0;
}
