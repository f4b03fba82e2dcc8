#include "run/profile/collect.h"

#include "run/profile/cycles.h"
#include "run/profile/document.h"
#include "run/profile/frames.h"
#include "run/profile/symbols.h"
#include "run/profile/unfinished.h"
#include "run/profile/variables.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t count, total_ns, longest_ns;
} sum_t;

/* The rows that have one name, added up. */
typedef struct {
    char *identity;
    char *name;
    const record_row_t *row;
    record_tally_t tally;
    uint64_t unfinished;
    json_t *stacks[CELL_UNFINISHED]; /* Waiters and holders, by the text of the stack. */
    sum_t buckets[CELL_MEASURES - CELL_WAITS][RECORD_BUCKETS];
} group_t;

typedef struct {
    group_t *groups[RECORD_ROWS], *of_row[RECORD_ROWS];
    const char *row_names[RECORD_ROWS];
    size_t count;
} collection_t;

static const char *kind_name(record_kind_t kind)
{
    static const char *const names[] = {"unknown",  "mutex",     "rwlock",
                                        "spinlock", "condition", "barrier"};
    return names[kind <= KIND_LAST ? kind : 0];
}

static bool is_in_array(record_place_t place)
{
    for (uint32_t i = 1; i <= record_last(record->row_count, RECORD_ROWS); i++) {
        const record_row_t *row = &record->rows[i];
        if (row->lowest != row->highest && profile_same_variable(row->highest, place))
            return true;
    }
    return false;
}

static char *row_name(uint32_t number, char **identity)
{
    const record_row_t *row = &record->rows[number];
    bool is_one = row->lowest &&
                  (row->lowest == row->highest || profile_same_variable(row->lowest, row->highest));
    char *name = is_one ? profile_variable_name(row->lowest, is_in_array(row->lowest)) : NULL;
    if (name) {
        /* Two files may each have a static variable of this name. */
        *identity = cli_format("%u %s %llx", row->kind, name,
                               strchr(name, '[') ? 0 : (unsigned long long)row->lowest);
        return name;
    }
    char *site = profile_site_text(profile_stack(row->stack));
    name = number <= KIND_LAST
               ? cli_format("(others, past the profile's limits)")
               : cli_format("%s in %s", row->initialized ? "made" : "first used", site);
    free(site);
    *identity = cli_format("%u %s", row->kind, name);
    return name;
}

static group_t *group_of(collection_t *all, uint32_t number)
{
    number %= RECORD_ROWS;
    if (all->of_row[number])
        return all->of_row[number];
    group_t *group = cli_alloc(1, sizeof *group);
    group->row = &record->rows[number];
    group->name = row_name(number, &group->identity);
    size_t same = 0;
    while (same < all->count && strcmp(all->groups[same]->identity, group->identity) != 0)
        same++;
    if (same == all->count) {
        group->stacks[CELL_WAITER] = json_object();
        group->stacks[CELL_HOLDER] = json_object();
        all->groups[all->count++] = group;
    } else {
        free(group->identity);
        free(group->name);
        free(group);
    }
    all->row_names[number] = all->groups[same]->name;
    return all->of_row[number] = all->groups[same];
}

static void add_to(json_t *object, const char *key, uint64_t amount)
{
    uint64_t sum = (uint64_t)json_integer_value(json_object_get(object, key)) + amount;
    json_object_set_new(object, key, json_integer((json_int_t)(sum & INT64_MAX)));
}

static void add_stack(json_t *stacks, uint32_t number, sum_t sum)
{
    json_t *stack = profile_stack(number);
    char *key = profile_stack_text(stack, SIZE_MAX);
    if (!json_object_get(stacks, key))
        json_object_set_new(stacks, key,
                            json_pack("{si si sO}", "wait_ns", 0, "count", 0, "stack", stack));
    add_to(json_object_get(stacks, key), "wait_ns", sum.total_ns);
    add_to(json_object_get(stacks, key), "count", sum.count);
    free(key);
}

static void add_sum(sum_t *to, sum_t sum)
{
    to->count += sum.count;
    to->total_ns += sum.total_ns;
    to->longest_ns = sum.longest_ns > to->longest_ns ? sum.longest_ns : to->longest_ns;
}

static void add_cell(collection_t *all, record_measure_t measure, uint32_t row, uint32_t detail,
                     sum_t sum)
{
    if (sum.count == 0 || measure >= CELL_MEASURES)
        return;
    group_t *group = group_of(all, row);
    if (measure == CELL_UNFINISHED) {
        record_event_t mean = {.measure = CELL_WAITS, .ns = sum.total_ns / sum.count};
        group->unfinished += sum.count;
        group->tally.wait_ns += sum.total_ns;
        add_cell(all, CELL_WAITS, row, record_detail(mean), sum);
        add_cell(all, CELL_WAITER, row, detail, sum);
    } else if (measure < CELL_UNFINISHED) {
        add_stack(group->stacks[measure], detail, sum);
    } else {
        add_sum(&group->buckets[measure - CELL_WAITS][detail % RECORD_BUCKETS], sum);
    }
}

static void add_event(void *all, record_event_t event)
{
    add_cell(all, event.measure, event.row, record_detail(event), (sum_t){1, event.ns, event.ns});
}

static void add_thread(collection_t *all, const record_thread_t *thread, uint64_t *dropped)
{
    for (size_t kind = 0; kind < DROP_KINDS; kind++)
        dropped[kind] += thread->dropped[kind];
    if (thread->waited.weight) {
        add_event(all, thread->waited);
        add_event(all, record_length_of(thread->waited));
    }
    for (uint32_t row = 1; row <= record_last(record->row_count, RECORD_ROWS); row++) {
        const record_tally_t *from = &thread->tallies[row];
        if (!(from->objects | from->acquisitions | from->contended | from->failed_tries |
              from->timeouts))
            continue;
        record_tally_t *to = &group_of(all, row)->tally;
        to->objects += from->objects;
        to->acquisitions += from->acquisitions;
        to->contended += from->contended;
        to->failed_tries += from->failed_tries;
        to->timeouts += from->timeouts;
        to->wait_ns += from->wait_ns;
    }
}

static sum_t total_of(const group_t *group, record_measure_t measure)
{
    sum_t total = {0};
    for (size_t i = 0; i < RECORD_BUCKETS; i++)
        add_sum(&total, group->buckets[measure - CELL_WAITS][i]);
    return total;
}

/* A percentile is the mean of the bucket that it falls in. */
static json_t *distribution(const group_t *group, record_measure_t measure)
{
    static const struct {
        const char *key;
        double share;
    } percentiles[] = {{"p50_ns", 0.5}, {"p90_ns", 0.9}, {"p99_ns", 0.99}, {"p999_ns", 0.999}};
    sum_t total = total_of(group, measure);
    if (total.count == 0)
        return json_null();
    json_t *figures = json_object();
    add_to(figures, "mean_ns", total.total_ns / total.count);
    for (size_t i = 0; i < CLI_COUNT(percentiles); i++) {
        const sum_t *bucket = group->buckets[measure - CELL_WAITS];
        for (uint64_t seen = bucket->count;
             (double)seen < percentiles[i].share * (double)total.count;)
            seen += (++bucket)->count;
        add_to(figures, percentiles[i].key, bucket->total_ns / bucket->count);
    }
    add_to(figures, "max_ns", total.longest_ns);
    return figures;
}

static json_t *sorted_values(json_t *object)
{
    json_t *array = json_array(), *value = NULL;
    const char *key = NULL;
    json_object_foreach(object, key, value) json_array_append(array, value);
    profile_sort(array, "wait_ns");
    return array;
}

static json_t *describe(const group_t *group)
{
    const record_tally_t *tally = &group->tally;
    bool is_lock = group->row->kind < KIND_CONDITION;
    json_t *entry = json_pack("{so ss}", "name", cli_json_string(group->name), "kind",
                              kind_name(group->row->kind));
    add_to(entry, "objects", tally->objects);
    if (is_lock) {
        add_to(entry, "acquisitions", tally->acquisitions);
        add_to(entry, "contended", tally->contended);
        add_to(entry, "failed_tries", tally->failed_tries);
    } else {
        add_to(entry, "waits", tally->contended + tally->timeouts + group->unfinished);
    }
    add_to(entry, "timeouts", tally->timeouts);
    add_to(entry, "unfinished", group->unfinished);
    add_to(entry, "wait_ns", tally->wait_ns);
    json_object_set_new(entry, "wait", distribution(group, CELL_WAITS));
    if (is_lock) {
        add_to(entry, "hold_ns",
               total_of(group, CELL_HOLDS).total_ns + total_of(group, CELL_READ_HOLDS).total_ns);
        json_object_set_new(entry, "hold", distribution(group, CELL_HOLDS));
        json_object_set_new(entry, "read_hold", distribution(group, CELL_READ_HOLDS));
        json_object_set_new(entry, "gap", distribution(group, CELL_GAPS));
        json_object_set_new(entry, "holders", sorted_values(group->stacks[CELL_HOLDER]));
    }
    json_object_set_new(entry, "waiters", sorted_values(group->stacks[CELL_WAITER]));
    json_object_set(entry, "site", profile_stack(group->row->stack));
    return entry;
}

static json_t *heading(const profile_run_t *run)
{
    json_t *command = json_array();
    for (size_t i = 0; i < run->command->count; i++)
        json_array_append_new(command, cli_json_string(run->command->items[i]));
    json_t *profile =
        json_pack("{ss si ss ss so ss ss}", "format", PROFILE_FORMAT, "format_version",
                  PROFILE_FORMAT_VERSION, "tool", cli_program(), "version", cli_version(),
                  "command", command, "lock", run->lock, "ending", run->ending);
    add_to(profile, "elapsed_ns", run->end_ns - run->start_ns);
    add_to(profile, "processes", record->processes);
    add_to(profile, "threads", record->threads_seen);
    return profile;
}

static json_t *describe_dropped(const uint64_t *dropped)
{
    json_t *counts = json_object();
    add_to(counts, "threads", record->threads_dropped);
    add_to(counts, "stacks", dropped[DROP_STACKS]);
    add_to(counts, "samples", dropped[DROP_CELLS]);
    add_to(counts, "holds", dropped[DROP_HOLDS]);
    add_to(counts, "orders", dropped[DROP_EDGES]);
    return counts;
}

json_t *profile_collect(const profile_run_t *run)
{
    collection_t *all = cli_alloc(1, sizeof *all);
    uint64_t dropped[DROP_KINDS] = {0};
    for (uint32_t i = 1; i <= record_last(record->thread_count, RECORD_THREADS); i++)
        add_thread(all, &record->threads[i], dropped);
    for (uint32_t i = 1; i <= record_last(record->cell_count, RECORD_CELLS); i++) {
        const record_cell_t *cell = &record->cells[i];
        add_cell(all, cell->measure, cell->row, cell->detail,
                 (sum_t){cell->count, cell->total_ns, cell->longest_ns});
    }
    profile_visit_unfinished(run->end_ns, add_event, all);

    json_t *profile = heading(run), *locks = json_array(), *idle = json_array();
    json_t *cycles = profile_find_cycles(all->row_names);
    for (size_t i = 0; i < all->count; i++) {
        group_t *group = all->groups[i];
        const record_tally_t *tally = &group->tally;
        if (tally->acquisitions | tally->contended | tally->failed_tries | tally->timeouts |
            group->unfinished)
            json_array_append_new(group->row->kind < KIND_CONDITION ? locks : idle,
                                  describe(group));
        json_decref(group->stacks[CELL_WAITER]);
        json_decref(group->stacks[CELL_HOLDER]);
        free(group->identity);
        free(group->name);
        free(group);
    }
    profile_sort(locks, "acquisitions");
    profile_sort(locks, "wait_ns");
    profile_sort(idle, "wait_ns");
    json_object_update_new(profile,
                           json_pack("{so so so so}", "locks", locks, "idle", idle, "cycles",
                                     cycles, "dropped", describe_dropped(dropped)));
    profile_close_symbols();
    free(all);
    return profile;
}
