/* Every operation, type and label must agree with the c11 backend. SEED=n varies the values. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include <plsync/atomic.h>

#include "common/pages.h"
#include "common/suite.h"
#include "ports/probes.h"

enum {
    RANDOM_CASES = 300,
    RACING_ROUNDS = 20000
};

/* Where signs extend, carries cross from one half to the other, and only one half differs. */
static const uint64_t edges[] = {
    0,
    1,
    0x80,
    0xff,
    0x7fffffff,
    0x80000000,
    0xffffffff,
    0x100000000,
    0x180000000,
    0x7fffffffffffffff,
    0x8000000000000000,
    0xffffffff00000000,
    0xffffffff80000000,
    0xffffffffffffffff,
};
#define EDGE_COUNT (sizeof edges / sizeof *edges)

/* The object starts at `words[1]`. Its neighbours show an access that is too wide. */
struct outcome {
    _Alignas(8) uint64_t words[3];
    uint64_t returned, expected;
};

static struct outcome run(const struct probe *probe, uint64_t initial, uint64_t value,
                          uint64_t expected)
{
    struct outcome outcome = {.words = {~value, initial, ~value}, .expected = expected};
    /* A narrower object gets the low bits, in either byte order. */
    uint32_t low = (uint32_t)initial;
    if (probe->bytes == sizeof low)
        memcpy(&outcome.words[1], &low, sizeof low);
    outcome.returned = probe->run(&outcome.words[1], value, &outcome.expected);
    return outcome;
}

static bool agree(const struct probe *own, const struct probe *reference, uint64_t initial,
                  uint64_t value, uint64_t expected)
{
    struct outcome a = run(own, initial, value, expected);
    struct outcome b = run(reference, initial, value, expected);
    return memcmp(&a, &b, sizeof a) == 0;
}

static void compare(size_t probe, uint64_t initial, uint64_t value, uint64_t expected)
{
    if (!agree(&own_probes[probe], &c11_probes[probe], initial, value, expected))
        fail_msg("%s differs from c11: object %#llx, value %#llx, expected %#llx",
                 own_probes[probe].name, (unsigned long long)initial, (unsigned long long)value,
                 (unsigned long long)expected);
}

/* SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t next_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

static const struct probe *find(const struct probe *list, const char *name)
{
    while (list->name != NULL && strcmp(list->name, name) != 0)
        list++;
    if (list->name == NULL)
        give_up("there is no probe '%s'", name);
    return list;
}

TEST(edge_values_give_what_c11_gives)
{
    for (size_t probe = 0; own_probes[probe].name != NULL; probe++) {
        for (size_t i = 0; i < EDGE_COUNT * EDGE_COUNT; i++) {
            uint64_t first = edges[i / EDGE_COUNT], second = edges[i % EDGE_COUNT];
            compare(probe, first, second, first);
            compare(probe, first, ~second, second);
        }
    }
}

TEST(random_values_give_what_c11_gives)
{
    const char *seed = getenv("SEED");
    uint64_t state = seed == NULL ? 1 : strtoull(seed, NULL, 0);
    for (size_t probe = 0; own_probes[probe].name != NULL; probe++) {
        for (unsigned i = 0; i < RANDOM_CASES; i++) {
            uint64_t initial = next_random(&state), value = next_random(&state);
            compare(probe, initial, value, initial);
            compare(probe, initial, value, initial ^ (UINT64_C(1) << i % 64));
        }
    }
}

TEST(comparison_notices_a_wrong_operation_or_width)
{
    const struct probe *add = find(c11_probes, "fetch_add u64 RELAXED");
    assert_false(agree(find(own_probes, "fetch_sub u64 RELAXED"), add, 0, 1, 0));
    assert_false(agree(find(own_probes, "fetch_add u32 RELAXED"), add, 0xffffffff, 1, 0));
}

TEST(loads_work_on_read_only_memory)
{
    uint64_t *page = map_pages(sizeof *page), unused = 0;
    *page = UINT64_MAX;
    make_pages_read_only(page, sizeof *page);
    for (const struct probe *probe = own_probes; probe->name != NULL; probe++) {
        if (strncmp(probe->name, "load ", strlen("load ")) == 0)
            assert_int_equal(probe->run(page, 0, &unused), UINT64_MAX >> (64 - 8 * probe->bytes));
    }
    unmap_pages(page, sizeof *page);
}

/* Both halves of each word are always equal, unless an access tears. */
struct race {
    pls_atomic_u64 counter, scribbled, torn;
};

static const uint64_t both_halves = 0x100000001;

static void race_on_wide_words(void *context, unsigned id)
{
    struct race *race = context;
    const struct probe *list = id == 0 ? c11_probes : own_probes;
    const struct probe *add = find(list, "fetch_add u64 RELAXED"),
                       *cas = find(list, "cas u64 RELAXED");
    const struct probe *load = find(list, "load u64 RELAXED"),
                       *store = find(list, "store u64 RELAXED");
    uint64_t seen = 0;
    for (unsigned i = 0; i < RACING_ROUNDS; i++) {
        seen = add->run(&race->counter, both_halves, &seen) + both_halves;
        while (cas->run(&race->counter, seen + both_halves, &seen) == 0) {
        }
        store->run(&race->scribbled, seen, &seen);
        uint64_t read = load->run(&race->scribbled, 0, &seen);
        if (read >> 32 != (uint32_t)read)
            pls_store(&race->torn, read, PLS_COMPETING);
    }
}

TEST(wide_words_shared_with_c11_neither_tear_nor_lose_updates)
{
    struct race race = {0};
    run_threads(3, race_on_wide_words, &race);
    assert_int_equal(pls_load(&race.torn, PLS_COMPETING), 0);
    assert_int_equal(pls_load(&race.counter, PLS_COMPETING), both_halves * 3 * 2 * RACING_ROUNDS);
}

int main(void)
{
    SUITE_ADD(edge_values_give_what_c11_gives);
    SUITE_ADD(random_values_give_what_c11_gives);
    SUITE_ADD(comparison_notices_a_wrong_operation_or_width);
    SUITE_ADD(loads_work_on_read_only_memory);
    SUITE_ADD(wide_words_shared_with_c11_neither_tear_nor_lose_updates);
    return suite_run("differential, " PLS_BACKEND_NAME);
}
