#include "simulator/schedule.h"

static void put_at(sim_run_t *run, sim_unit_t *unit, size_t place)
{
    run->schedule[place] = unit;
    unit->place = place;
}

static void sift(sim_run_t *run, sim_unit_t *unit, size_t place)
{
    sim_unit_t **heap = run->schedule;

    for (; place > 1 && sim_precedes(unit, heap[place / 2]); place /= 2)
        put_at(run, heap[place / 2], place);
    for (size_t child = 2 * place; child <= run->schedule_size; child = 2 * place) {
        if (child < run->schedule_size && sim_precedes(heap[child + 1], heap[child]))
            child++;
        if (!sim_precedes(heap[child], unit))
            break;
        put_at(run, heap[child], place);
        place = child;
    }
    put_at(run, unit, place);
}

void sim_schedule_put(sim_run_t *run, sim_unit_t *unit)
{
    sift(run, unit, unit->place != 0 ? unit->place : ++run->schedule_size);
}

void sim_schedule_remove(sim_run_t *run, sim_unit_t *unit)
{
    if (unit->place == 0)
        return;
    sim_unit_t *last = run->schedule[run->schedule_size--];
    if (last != unit)
        sift(run, last, unit->place);
    unit->place = 0;
}
