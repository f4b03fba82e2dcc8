/* The split counter keeps the guarantee that its header states. */
#include <errno.h>
#include <stdatomic.h>
#include <string.h>

#include <plsync/split_counter.h>

#include "common/suite.h"

enum {
    ADDERS = 4,
    ADDITIONS = 50000
};

/* Changes both halves of a slot, so that a torn sum is no multiple of it. */
static const int64_t amount = INT64_C(0x180000001);

struct trial {
    pls_split_counter_t counter;
    bool exclusive;
    atomic_uint finished;
    unsigned bad_reads;
};

static void watch(struct trial *trial)
{
    int64_t previous = 0;
    for (unsigned finished = 0; finished < ADDERS;) {
        finished = atomic_load(&trial->finished);
        int64_t total = pls_split_counter_read(&trial->counter);
        if (total < previous || total % amount != 0 || total < amount * ADDITIONS * finished ||
            total > amount * ADDITIONS * ADDERS)
            trial->bad_reads++;
        previous = total;
    }
}

static void add_or_watch(void *context, unsigned id)
{
    struct trial *trial = context;
    if (id == ADDERS) {
        watch(trial);
        return;
    }
    for (unsigned i = 0; i < ADDITIONS; i++) {
        if (trial->exclusive)
            pls_split_counter_add_exclusive(&trial->counter, id, amount);
        else
            pls_split_counter_add(&trial->counter, id, amount);
    }
    atomic_fetch_add(&trial->finished, 1);
}

static void assert_guarantee(unsigned count, bool exclusive)
{
    pls_split_counter_slot_t slots[ADDERS];
    struct trial trial = {.exclusive = exclusive};
    memset(slots, 0xa5, sizeof slots);
    assert_int_equal(pls_split_counter_init(&trial.counter, slots, count), 0);
    run_threads(ADDERS + 1, add_or_watch, &trial);
    assert_int_equal(trial.bad_reads, 0);
    assert_true(pls_split_counter_read(&trial.counter) == amount * ADDITIONS * ADDERS);
}

TEST(reads_rise_to_the_exact_total_however_slots_are_shared)
{
    for (unsigned count = 1; count <= ADDERS; count++)
        assert_guarantee(count, false);
}

TEST(exclusive_additions_keep_the_same_guarantee)
{
    assert_guarantee(ADDERS, true);
}

TEST(total_is_exact_when_slots_wrap_or_go_negative)
{
    pls_split_counter_t counter;
    pls_split_counter_slot_t slots[3];
    pls_split_counter_init(&counter, slots, 3);
    for (int i = 0; i < 3; i++) {
        pls_split_counter_add(&counter, UINT32_MAX, INT64_MAX);
        pls_split_counter_add_exclusive(&counter, 1, INT64_MIN);
    }
    assert_true(pls_split_counter_read(&counter) == -3);
}

TEST(counter_refuses_to_have_no_slots)
{
    pls_split_counter_t counter;
    pls_split_counter_slot_t slot;
    assert_int_equal(pls_split_counter_init(&counter, &slot, 0), EINVAL);
    assert_int_equal(pls_split_counter_init(&counter, NULL, 1), EINVAL);
}

int main(void)
{
    SUITE_ADD(reads_rise_to_the_exact_total_however_slots_are_shared);
    SUITE_ADD(exclusive_additions_keep_the_same_guarantee);
    SUITE_ADD(total_is_exact_when_slots_wrap_or_go_negative);
    SUITE_ADD(counter_refuses_to_have_no_slots);
    return suite_run("split counter");
}
