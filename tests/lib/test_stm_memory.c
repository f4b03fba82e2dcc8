/* Transactions whose allocations fail, each in its turn. */
#include <errno.h>

#include "common/suite.h"
#include "lib/support/scarce_memory.h"

/* The library's own source, on the allocator below. */
#include "lib/stm.c"     /* NOLINT(bugprone-suspicious-include) */
#include "lib/stm_log.c" /* NOLINT(bugprone-suspicious-include) */

enum {
    WORDS = 1000
};

static pls_stm_t domain;
static pls_stm_word_t words[WORDS];
static unsigned allocations_left;
static unsigned live_blocks;

static bool has_memory_for_record = true;

/* In place of src/lib/stm_nesting.c. */
struct stm_thread *pls_impl_stm_find_thread(pls_stm_t *stm)
{
    static struct stm_thread record;
    (void)stm;
    return has_memory_for_record ? &record : NULL;
}

void *scarce_malloc(size_t size)
{
    errno = ENOMEM;
    if (allocations_left == 0)
        return NULL;
    allocations_left--;
    live_blocks++;
    return (malloc)(size);
}

void scarce_free(void *block)
{
    live_blocks--;
    (free)(block);
}

struct job {
    size_t reads;
    size_t writes;
    bool alone;
};

static void do_job(pls_stm_tx_t *tx, void *argument)
{
    const struct job *job = argument;
    if (job->alone)
        pls_stm_run_alone(tx);
    for (size_t i = 0; i < job->writes; i++)
        pls_stm_write(tx, &words[i], pls_stm_read(tx, &words[i]) + 1);
    for (size_t i = job->writes; i < job->reads; i++)
        pls_stm_read(tx, &words[i]);
}

static size_t take_total(void)
{
    size_t total = 0;
    for (size_t i = 0; i < WORDS; i++) {
        total += (size_t)pls_stm_get(&words[i]);
        pls_stm_set(&words[i], 0);
    }
    return total;
}

/* Allows ever more allocations until the job commits, and returns how many it took. */
static unsigned allocations_for(struct job job)
{
    for (unsigned allowed = 0;; allowed++) {
        allocations_left = allowed;
        errno = EDOM;
        int outcome = pls_stm_run(&domain, do_job, &job);
        assert_int_equal(errno, EDOM);
        assert_int_equal(live_blocks, 0);
        assert_int_equal(take_total(), outcome == 0 ? job.writes : 0);
        if (outcome == 0)
            return allowed;
        assert_int_equal(outcome, ENOMEM);
    }
}

TEST(small_transaction_needs_no_heap)
{
    assert_int_equal(allocations_for((struct job){128, 16, false}), 0);
}

TEST(running_out_of_memory_commits_nothing_and_leaks_nothing)
{
    assert_int_equal(allocations_for((struct job){WORDS, 1, false}), 3);
    assert_int_equal(allocations_for((struct job){WORDS, WORDS, false}), 9);
}

TEST(alone_it_needs_memory_only_for_writes_and_lets_go_on_failure)
{
    assert_int_equal(allocations_for((struct job){WORDS, 1, true}), 0);
    assert_int_equal(allocations_for((struct job){WORDS, WORDS, true}), 6);
}

TEST(thread_that_cannot_get_its_record_runs_nothing)
{
    has_memory_for_record = false;
    assert_int_equal(pls_stm_run(&domain, do_job, &(struct job){1, 1, false}), ENOMEM);
    has_memory_for_record = true;
    assert_int_equal(take_total(), 0);
}

int main(void)
{
    SUITE_ADD(thread_that_cannot_get_its_record_runs_nothing);
    SUITE_ADD(small_transaction_needs_no_heap);
    SUITE_ADD(running_out_of_memory_commits_nothing_and_leaks_nothing);
    SUITE_ADD(alone_it_needs_memory_only_for_writes_and_lets_go_on_failure);
    return suite_run("stm memory");
}
