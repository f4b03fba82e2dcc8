#include "check/loops/leaps.h"

#include "check/explore/replay.h"
#include "support/array.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum {
    WORD = sizeof(uint64_t),
    MOST_WORDS = 1024,
    SAMPLES = 3,
    CODE_BYTES = 256, /* On each side of a call. */
    CALLERS = 4,
    ROUNDS_AROUND = 3,
    /* The bits of one. Between two powers of two, a `float` counts as an integer does. */
    HUGE_FLOAT = 0x7f000000,
    /* Rounds that take so long have a backoff that grows with the count, and leaps must stop. */
    SLOW_CPU_TIME = CLOCKS_PER_SEC / 5
};

typedef struct {
    uint64_t *items;
    int32_t count, capacity;
} numbers_t;

typedef struct {
    uintptr_t address;
    uint64_t samples[SAMPLES];
} word_t;

typedef struct {
    word_t words[MOST_WORDS];
    size_t count;
    bool reads_reals; /* Whether counters may be in floating point. */
    numbers_t limits, leaps;
} leaper_t;

static void add(numbers_t *list, uint64_t number)
{
    ARRAY_RESERVE(list->items, list->capacity, list->count + 1);
    list->items[list->count++] = number;
}

static void watch(leaper_t *leaper, uintptr_t address)
{
    address -= address % WORD;
    for (size_t i = 0; i < leaper->count; i++)
        if (leaper->words[i].address == address)
            return;
    if (leaper->count < MOST_WORDS)
        leaper->words[leaper->count++].address = address;
}

/* Its recent plain accesses, and the top of its stack with its registers. */
static void watch_state(leaper_t *leaper, const execution_t *execution, unsigned thread)
{
    for (step_id id = execution->step_count - 1; id >= 0 && leaper->count < MOST_WORDS / 4; id--) {
        const step_t *step = &execution->steps[id];
        if (step->thread == thread && (step->kind == STEP_READ || step->kind == STEP_WRITE))
            watch(leaper, step->address);
    }
    for (uintptr_t at = model_state_start(thread);
         model_region(at, NULL) == MODEL_STACK && leaper->count < MOST_WORDS; at += WORD)
        watch(leaper, at);
}

static void add_constants_near(numbers_t *limits, uintptr_t pc)
{
    for (uintptr_t at = pc - CODE_BYTES; at < pc + CODE_BYTES; at++) {
        if (model_region(at, NULL) == MODEL_CONSTANT &&
            model_region(at + WORD, NULL) == MODEL_CONSTANT) {
            add(limits, model_peek(at, sizeof(uint32_t)));
            add(limits, model_peek(at, WORD));
        }
    }
}

/* Return addresses on the stack lead to the code of the callers. */
static void find_limits(leaper_t *leaper)
{
    unsigned callers = 0;
    for (size_t i = 0; i < leaper->count; i++) {
        uint64_t value = leaper->words[i].samples[0];
        if (model_region((uintptr_t)value, NULL) == MODEL_CONSTANT && callers++ < 2 * CALLERS)
            add_constants_near(&leaper->limits, (uintptr_t)value);
        add(&leaper->limits, value);
        add(&leaper->limits, (uint32_t)value);
        add(&leaper->limits, value >> 32);
    }
    add(&leaper->limits, 0);
    add(&leaper->limits, HUGE_FLOAT);
    for (unsigned bit = 0; bit < 62; bit++)
        add(&leaper->limits, UINT64_C(1) << bit);
}

static void add_leaps(leaper_t *leaper, int64_t now, int64_t step)
{
    for (int32_t i = 0; step != 0 && i < leaper->limits.count; i++) {
        int64_t rounds = (int64_t)(leaper->limits.items[i] - (uint64_t)now) /
                         (step == -1 ? 1 : step) * (step == -1 ? -1 : 1);
        if (rounds > ROUNDS_AROUND)
            add(&leaper->leaps, (uint64_t)rounds);
    }
}

static uint64_t step_of(const word_t *word)
{
    uint64_t step = word->samples[1] - word->samples[0];
    return word->samples[2] - word->samples[1] == step ? step : 0;
}

typedef union {
    uint64_t bits;
    double whole;
    float part;
} real_t;

static double steady_step(double first, double second, double third)
{
    double step = third - second;
    return (second - first) * step > 0 && fabs(step) > 1e-30 && fabs(step) < 1e30 ? step : 0;
}

static uint64_t value_after(const leaper_t *leaper, const word_t *word, uint64_t rounds)
{
    if (!leaper->reads_reals)
        return word->samples[SAMPLES - 1] + step_of(word) * rounds;
    real_t a = {word->samples[0]}, b = {word->samples[1]}, now = {word->samples[2]};
    double step = steady_step(a.whole, b.whole, now.whole);
    if (step != 0 && rounds > UINT64_C(1) << 60)
        now.whole = copysign(1e303, step); /* Its upper half is a huge `float` too. */
    else if (step != 0)
        now.whole += step * (double)rounds;
    else if (step_of(word) != 0)
        now.bits += step_of(word) * rounds;
    else if ((step = steady_step(a.part, b.part, now.part)) != 0)
        now.part += (float)(step * (double)rounds);
    return now.bits;
}

static bool is_counter(const leaper_t *leaper, const word_t *word)
{
    return value_after(leaper, word, 1) != word->samples[SAMPLES - 1];
}

static int ascending(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void find_leaps(leaper_t *leaper)
{
    for (const word_t *word = leaper->words; word < leaper->words + leaper->count; word++) {
        uint64_t now = word->samples[SAMPLES - 1], step = step_of(word);
        for (unsigned bit = 2; bit < 62 && leaper->reads_reals && is_counter(leaper, word); bit++)
            add(&leaper->leaps, UINT64_C(1) << bit);
        /* An integer counter is the word, or either half of it. */
        add_leaps(leaper, (int64_t)now, (int64_t)step);
        add_leaps(leaper, (uint32_t)now, (int32_t)step);
        add_leaps(leaper, (int64_t)(now >> 32), (uint32_t)step == 0 ? (int64_t)step >> 32 : 0);
    }
    if (leaper->leaps.count > 0)
        qsort(leaper->leaps.items, (size_t)leaper->leaps.count, sizeof(uint64_t), ascending);
}

static uint64_t leap(const leaper_t *leaper, execution_t *execution, unsigned thread,
                     const script_t *script)
{
    uint64_t done = 0;
    for (int32_t i = 0; i < leaper->leaps.count; i++) {
        uint64_t target = leaper->leaps.items[i];
        if (target + ROUNDS_AROUND <= done)
            continue;
        for (const word_t *word = leaper->words; word < leaper->words + leaper->count; word++)
            if (is_counter(leaper, word))
                model_poke(word->address, WORD, value_after(leaper, word, target - ROUNDS_AROUND));
        clock_t start = clock();
        probe_t probe = probe_repeat(execution, thread, script, UINT64_C(2) * ROUNDS_AROUND, false);
        if (probe.verdict == PROBE_TOO_SLOW || clock() - start > SLOW_CPU_TIME)
            return 0;
        if (probe.verdict == PROBE_LEFT)
            return target;
        done = target + 1;
    }
    return 0;
}

static uint64_t find_ending(execution_t *execution, unsigned thread, const script_t *script,
                            bool reads_reals)
{
    leaper_t *leaper = cli_alloc(1, sizeof *leaper);
    leaper->reads_reals = reads_reals;
    execution_replay(execution);
    watch_state(leaper, execution, thread);
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        probe_repeat(execution, thread, script, 1, false);
        for (size_t i = 0; i < leaper->count; i++)
            leaper->words[i].samples[sample] = model_peek(leaper->words[i].address, WORD);
    }
    find_limits(leaper);
    find_leaps(leaper);
    uint64_t rounds = leap(leaper, execution, thread, script);
    free(leaper->limits.items);
    free(leaper->leaps.items);
    free(leaper);
    return rounds;
}

/* The same bits can be a counter of either kind, so each reading gets its own search. */
uint64_t leaps_find_ending(execution_t *execution, unsigned thread, const script_t *script)
{
    uint64_t rounds = find_ending(execution, thread, script, false);
    return rounds != 0 ? rounds : find_ending(execution, thread, script, true);
}
