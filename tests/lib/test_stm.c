/*
 * Transactions. Most conflicts are staged: a body has another thread commit at a chosen point, and
 * waits for it, so no outcome depends on timing.
 */
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

#include <plsync/stm.h>

#include "common/suite.h"

static pls_stm_t stm = PLS_STM_INIT;
static pls_stm_word_t x, y, z;
static unsigned attempts;

static void reset(void)
{
    pls_stm_set(&x, 0);
    pls_stm_set(&y, 0);
    pls_stm_set(&z, 0);
    attempts = 0;
}

static void add(pls_stm_tx_t *tx, pls_stm_word_t *word, intptr_t amount)
{
    pls_stm_write(tx, word, pls_stm_read(tx, word) + amount);
}

static void increment(pls_stm_tx_t *tx, void *word)
{
    add(tx, word, 1);
}

static void increment_x_and(pls_stm_tx_t *tx, void *word)
{
    add(tx, &x, 1);
    add(tx, word, 1);
}

struct rival {
    pls_stm_body_t *body;
    void *argument;
};

static void *run_rival(void *argument)
{
    const struct rival *rival = argument;
    if (pls_stm_run(&stm, rival->body, rival->argument) != 0)
        give_up("a rival did not commit");
    return NULL;
}

static void commit_elsewhere(pls_stm_body_t *body, void *argument)
{
    join_thread(start_thread(run_rival, &(struct rival){body, argument}));
}

static bool is_alone(void)
{
    return pls_load(&stm.lock.version, PLS_HINT) % 2 != 0;
}

static void write_and_read_back(pls_stm_tx_t *tx, void *argument)
{
    bool *as_expected = argument;
    pls_stm_write(tx, &x, INTPTR_MAX);
    pls_stm_write(tx, &x, INTPTR_MIN);
    pls_stm_write_ptr(tx, &y, &z);
    *as_expected = pls_stm_read(tx, &x) == INTPTR_MIN && pls_stm_read_ptr(tx, &y) == &z &&
                   pls_stm_get(&x) == 0 && pls_stm_get_ptr(&y) == NULL;
}

TEST(writes_are_seen_by_their_transaction_at_once_and_by_others_at_commit)
{
    reset();
    bool as_expected = false;
    assert_int_equal(pls_stm_run(&stm, write_and_read_back, &as_expected), 0);
    assert_true(as_expected);
    assert_true(pls_stm_get(&x) == INTPTR_MIN);
    assert_true(pls_stm_get_ptr(&y) == &z);
}

static void compare_across_a_commit(pls_stm_tx_t *tx, void *argument)
{
    bool *saw_difference = argument;
    intptr_t first = pls_stm_read(tx, &x);
    if (attempts++ == 0)
        commit_elsewhere(increment_x_and, &y);
    if (pls_stm_read(tx, &y) != first)
        *saw_difference = true;
}

TEST(doomed_transaction_restarts_before_it_sees_a_mixed_state)
{
    reset();
    bool saw_difference = false;
    assert_int_equal(pls_stm_run(&stm, compare_across_a_commit, &saw_difference), 0);
    assert_false(saw_difference);
    assert_int_equal(attempts, 2);
}

/* z += 10 + x, while a rival increments `word`. */
static void add_across_a_commit(pls_stm_tx_t *tx, void *word)
{
    add(tx, &z, 10 + pls_stm_read(tx, &x));
    if (attempts++ == 0)
        commit_elsewhere(increment, word);
}

TEST(commit_fails_if_and_only_if_a_word_that_was_read_has_changed)
{
    const struct {
        pls_stm_word_t *changed;
        unsigned attempts;
        intptr_t z;
    } cases[] = {{&x, 2, 11}, {&y, 1, 10}, {&z, 2, 11}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        reset();
        assert_int_equal(pls_stm_run(&stm, add_across_a_commit, cases[i].changed), 0);
        assert_int_equal(attempts, cases[i].attempts);
        assert_int_equal(pls_stm_get(&z), cases[i].z);
    }
}

static void write_then_cancel(pls_stm_tx_t *tx, void *alone)
{
    if (alone != NULL)
        pls_stm_run_alone(tx);
    pls_stm_write(tx, &y, 1);
    pls_stm_cancel(tx);
}

TEST(cancelled_transaction_writes_nothing_and_blocks_nobody)
{
    reset();
    assert_int_equal(pls_stm_run(&stm, write_then_cancel, NULL), ECANCELED);
    assert_int_equal(pls_stm_run(&stm, write_then_cancel, &stm), ECANCELED);
    commit_elsewhere(increment, &y);
    assert_int_equal(pls_stm_get(&y), 1);
}

struct nest {
    pls_stm_t *domain;
    pls_stm_body_t *body;
    void *argument;
    int outcome;
    intptr_t z_outside;
};

static void run_nested(pls_stm_tx_t *tx, void *argument)
{
    struct nest *nest = argument;
    add(tx, &z, 100);
    nest->outcome = pls_stm_run(nest->domain, nest->body, nest->argument);
    nest->z_outside = pls_stm_get(&z);
    add(tx, &z, 100);
}

TEST(nested_transaction_commits_with_the_outer_one)
{
    reset();
    struct nest nest = {&stm, increment, &z, -1, -1};
    assert_int_equal(pls_stm_run(&stm, run_nested, &nest), 0);
    assert_int_equal(nest.outcome, 0);
    assert_int_equal(nest.z_outside, 0);
    assert_int_equal(pls_stm_get(&z), 201);
}

TEST(conflict_in_a_nested_transaction_restarts_the_outer_one)
{
    reset();
    bool saw_difference = false;
    struct nest nest = {&stm, compare_across_a_commit, &saw_difference, -1, -1};
    assert_int_equal(pls_stm_run(&stm, run_nested, &nest), 0);
    assert_false(saw_difference);
    assert_int_equal(pls_stm_get(&z), 200);
}

TEST(nested_cancel_ends_the_outer_transaction)
{
    reset();
    struct nest nest = {&stm, write_then_cancel, NULL, -1, -1};
    assert_int_equal(pls_stm_run(&stm, run_nested, &nest), ECANCELED);
    assert_int_equal(nest.outcome, -1);
    assert_int_equal(pls_stm_get(&y) + pls_stm_get(&z), 0);
}

TEST(nesting_in_another_domain_is_refused)
{
    reset();
    pls_stm_t other = PLS_STM_INIT;
    struct nest nest = {&other, increment, &y, -1, -1};
    assert_int_equal(pls_stm_run(&stm, run_nested, &nest), 0);
    assert_int_equal(nest.outcome, EINVAL);
    assert_int_equal(pls_stm_get(&y), 0);
    assert_int_equal(pls_stm_get(&z), 200);
}

static void lose_whenever_possible(pls_stm_tx_t *tx, void *argument)
{
    (void)argument;
    attempts++;
    pls_stm_write(tx, &y, pls_stm_read(tx, &x));
    if (!is_alone())
        commit_elsewhere(increment, &x);
}

TEST(transaction_that_always_conflicts_ends_up_alone)
{
    reset();
    assert_int_equal(pls_stm_run(&stm, lose_whenever_possible, NULL), 0);
    assert_true(attempts > 2 && attempts < 100);
    assert_int_equal(pls_stm_get(&y), pls_stm_get(&x));
    assert_false(is_alone());
}

static void read_among_unrelated_commits(pls_stm_tx_t *tx, void *argument)
{
    (void)argument;
    attempts++;
    for (int i = 0; i < 1000 && !is_alone(); i++) {
        commit_elsewhere(increment, &y);
        pls_stm_read(tx, &x);
    }
}

TEST(long_transaction_goes_alone_without_a_restart_instead_of_checking_for_ever)
{
    reset();
    assert_int_equal(pls_stm_run(&stm, read_among_unrelated_commits, NULL), 0);
    assert_int_equal(attempts, 1);
    assert_true(pls_stm_get(&y) < 100);
    assert_false(is_alone());
}

static void act_once_alone(pls_stm_tx_t *tx, void *argument)
{
    unsigned *actions = argument;
    add_across_a_commit(tx, &x);
    pls_stm_run_alone(tx);
    pls_stm_run_alone(tx);
    *actions += is_alone();
}

TEST(what_follows_run_alone_runs_once)
{
    reset();
    unsigned actions = 0;
    assert_int_equal(pls_stm_run(&stm, act_once_alone, &actions), 0);
    assert_int_equal(attempts, 2);
    assert_int_equal(actions, 1);
    assert_int_equal(pls_stm_get(&z), 11);
}

/* Quadratic lookups would take 10^10 steps. */
enum {
    MANY = 1 << 17
};

static void add_up_many(pls_stm_tx_t *tx, void *argument)
{
    pls_stm_word_t *words = argument;
    for (size_t i = 0; i < MANY; i++)
        add(tx, &words[i], 1);
    for (size_t i = 1; i < MANY; i++)
        add(tx, &words[i], pls_stm_read(tx, &words[i - 1]));
    if (attempts++ == 0)
        commit_elsewhere(increment, &words[0]);
}

TEST(large_transaction_reads_its_writes_and_can_restart)
{
    reset();
    pls_stm_word_t *words = calloc(MANY, sizeof *words);
    assert_non_null(words);
    assert_int_equal(pls_stm_run(&stm, add_up_many, words), 0);
    assert_int_equal(attempts, 2);
    size_t wrong = 0;
    for (size_t i = 0; i < MANY; i++)
        wrong += pls_stm_get(&words[i]) != (intptr_t)i + 2;
    assert_int_equal(wrong, 0);
    free(words);
}

enum {
    THREADS = 4,
    ACCOUNTS = 300,
    TRANSFERS = 20000,
    TRANSFERS_PER_AUDIT = 100
};

static pls_stm_word_t accounts[ACCOUNTS];
static atomic_uint bad_audits;

static void transfer(pls_stm_tx_t *tx, void *argument)
{
    unsigned number = *(const unsigned *)argument;
    add(tx, &accounts[number % ACCOUNTS], -7);
    add(tx, &accounts[number / 3 % ACCOUNTS], 7);
    add(tx, &z, 1);
}

static void audit(pls_stm_tx_t *tx, void *argument)
{
    (void)argument;
    intptr_t total = 0;
    for (size_t i = 0; i < ACCOUNTS; i++)
        total += pls_stm_read(tx, &accounts[i]);
    if (total != 0)
        atomic_fetch_add(&bad_audits, 1);
}

static void do_business(void *context, unsigned id)
{
    (void)context;
    for (unsigned number = id; number < id + TRANSFERS; number++) {
        run_rival(&(struct rival){transfer, &number});
        if (number % TRANSFERS_PER_AUDIT == 0)
            run_rival(&(struct rival){audit, NULL});
    }
}

TEST(busy_bank_balances_and_loses_no_transfer_as_its_version_wraps)
{
    reset();
    pls_store(&stm.lock.version, UINTPTR_MAX - 101, PLS_NONCOMPETING);
    run_threads(THREADS, do_business, NULL);
    run_rival(&(struct rival){audit, NULL});
    assert_int_equal(atomic_load(&bad_audits), 0);
    assert_int_equal(pls_stm_get(&z), THREADS * TRANSFERS);
}

/* The plain member has ThreadSanitizer check that commits order what is handed over. */
struct parcel {
    unsigned stamps;
};

static void swap_parcel(pls_stm_tx_t *tx, void *argument)
{
    struct parcel **hands = argument;
    hands[1] = pls_stm_read_ptr(tx, &x);
    pls_stm_write_ptr(tx, &x, hands[0]);
}

static void pass_parcels(void *context, unsigned id)
{
    struct parcel *hands[2] = {(struct parcel *)context + id, NULL};
    for (unsigned i = 0; i < TRANSFERS; i++) {
        hands[0]->stamps++;
        run_rival(&(struct rival){swap_parcel, hands});
        hands[0] = hands[1];
    }
}

TEST(plain_data_can_be_published_and_made_private)
{
    struct parcel parcels[THREADS + 1] = {{0}};
    pls_stm_set_ptr(&x, &parcels[THREADS]);
    run_threads(THREADS, pass_parcels, parcels);
    unsigned stamps = 0;
    for (size_t i = 0; i <= THREADS; i++)
        stamps += parcels[i].stamps;
    assert_int_equal(stamps, THREADS * TRANSFERS);
}

int main(void)
{
    SUITE_ADD(writes_are_seen_by_their_transaction_at_once_and_by_others_at_commit);
    SUITE_ADD(doomed_transaction_restarts_before_it_sees_a_mixed_state);
    SUITE_ADD(commit_fails_if_and_only_if_a_word_that_was_read_has_changed);
    SUITE_ADD(cancelled_transaction_writes_nothing_and_blocks_nobody);
    SUITE_ADD(nested_transaction_commits_with_the_outer_one);
    SUITE_ADD(conflict_in_a_nested_transaction_restarts_the_outer_one);
    SUITE_ADD(nested_cancel_ends_the_outer_transaction);
    SUITE_ADD(nesting_in_another_domain_is_refused);
    SUITE_ADD(transaction_that_always_conflicts_ends_up_alone);
    SUITE_ADD(long_transaction_goes_alone_without_a_restart_instead_of_checking_for_ever);
    SUITE_ADD(what_follows_run_alone_runs_once);
    SUITE_ADD(large_transaction_reads_its_writes_and_can_restart);
    SUITE_ADD(busy_bank_balances_and_loses_no_transfer_as_its_version_wraps);
    SUITE_ADD(plain_data_can_be_published_and_made_private);
    return suite_run("stm");
}
