#include "sim/agenda.h"

static void seat(sim_run_t *run, sim_core_t *core, size_t place)
{
    run->agenda[place] = core;
    core->place = place;
}

static void settle(sim_run_t *run, sim_core_t *core, size_t place)
{
    sim_core_t **heap = run->agenda;

    for (; place > 1 && sim_precedes(core, heap[place / 2]); place /= 2)
        seat(run, heap[place / 2], place);
    for (size_t child = 2 * place; child <= run->agenda_size; child = 2 * place) {
        if (child < run->agenda_size && sim_precedes(heap[child + 1], heap[child]))
            child++;
        if (!sim_precedes(heap[child], core))
            break;
        seat(run, heap[child], place);
        place = child;
    }
    seat(run, core, place);
}

void sim_agenda_put(sim_run_t *run, sim_core_t *core)
{
    settle(run, core, core->place != 0 ? core->place : ++run->agenda_size);
}

void sim_agenda_remove(sim_run_t *run, sim_core_t *core)
{
    if (core->place == 0)
        return;
    sim_core_t *last = run->agenda[run->agenda_size--];
    if (last != core)
        settle(run, last, core->place);
    core->place = 0;
}
