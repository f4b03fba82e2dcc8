/* For workloads that read and write records of 32 bytes. tally[0] counts writes under a lock. */
#ifndef BENCH_WORKLOADS_RECORD_H
#define BENCH_WORKLOADS_RECORD_H

#include "harness/workload.h"

/* Between two writes, all four words are equal. The data is one for each object, a line apart. */
struct bench_record {
    uint64_t words[4];
};

extern const struct bench_parameter bench_write_every, bench_readers, bench_records;

#define BENCH_RECORD_AT(data, index) \
    ((struct bench_record *)((char *)(data) + (size_t)(index)*BENCH_CACHE_LINE))

void bench_record_set_up(struct bench_run *run);
void bench_record_check(const struct bench_run *run);
void bench_record_torn(void) __attribute__((noreturn, cold));

#endif
