#include "workloads/record.h"

const struct bench_parameter bench_write_every = {
    "write_every", "--write-every", "one operation in this many writes; 0 for none", 0, 1000000000,
    false};

void bench_record_set_up(struct bench_run *run)
{
    run->data = bench_alloc(run->objects * BENCH_CACHE_LINE);
}

void bench_record_check(const struct bench_run *run)
{
    uint64_t writes = 0;
    for (size_t r = 0; r < run->objects; r++) {
        const struct bench_record *record = BENCH_RECORD_AT(run->data, r);
        for (size_t i = 1; i < sizeof record->words / sizeof record->words[0]; i++) {
            if (record->words[i] != record->words[0])
                bench_fault("two writes overlapped, and left parts of both");
        }
        writes += record->words[0];
    }
    if (run->tally[0] > 0)
        bench_check_count(writes, run->tally[0]);
}

void bench_record_torn(void)
{
    bench_fault("a reader saw a record that was half written");
}

const struct bench_workload bench_read_mostly_workload = {
    .name = "read-mostly",
    .summary = "Each operation reads a shared record of 32 bytes or, now and then, writes it.",
    .default_for = "seqlock rwlock",
    .parameters = {{&bench_write_every, "0,100", "1000"},
                   {&bench_inside, "0", NULL},
                   {&bench_outside, "0", NULL}},
    .set_up = bench_record_set_up,
    .check = bench_record_check,
};
