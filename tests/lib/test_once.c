#include <plsync/once.h>

#include "common/suite.h"
#include "lib/support/progress.h"

enum {
    THREADS = 4,
    CELLS = 300
};

struct cell {
    pls_once_t once;
    bool slow;
    unsigned calls;
};

static void fill(void *context)
{
    struct cell *cell = context;
    if (cell->slow)
        sleep_microseconds(200);
    cell->calls++;
}

struct race {
    struct cell cells[CELLS];
    pls_atomic_u32 ready;
    pls_atomic_u32 faults;
};

static void ask_for_each(void *context, unsigned id)
{
    (void)id;
    struct race *race = context;
    for (unsigned i = 0; i < CELLS; i++) {
        if (i % 10 == 0)
            line_up(&race->ready, THREADS, i / 10);
        pls_once(&race->cells[i].once, fill, &race->cells[i]);
        if (race->cells[i].calls != 1)
            count(&race->faults);
    }
}

TEST(every_caller_finds_the_function_has_run_once)
{
    static struct race race;
    for (unsigned i = 0; i < CELLS; i += 7)
        race.cells[i].slow = true;
    run_threads(THREADS, ask_for_each, &race);
    assert_int_equal(peek(&race.faults), 0);
}

static void fill_by_another_once(void *context)
{
    struct cell *cell = context;
    pls_once(&cell->once, fill, cell);
}

TEST(function_can_use_another_once)
{
    pls_once_t outer = PLS_ONCE_INIT;
    struct cell inner = {.once = PLS_ONCE_INIT};
    pls_once(&outer, fill_by_another_once, &inner);
    pls_once(&outer, fill, &inner);
    assert_int_equal(inner.calls, 1);
}

int main(void)
{
    SUITE_ADD(every_caller_finds_the_function_has_run_once);
    SUITE_ADD(function_can_use_another_once);
    return suite_run("once");
}
