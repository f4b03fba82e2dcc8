/* Each thread's part of the record. */
#ifndef RUN_RECORDER_THREADS_H
#define RUN_RECORDER_THREADS_H

#include "run/recorder/record.h"

#include <stddef.h>

struct threads_self {
    record_thread_t *thread;
    /* The process's number, which a child of fork() finds wiped, and what it was. */
    const _Atomic uint32_t *process_now;
    uint32_t process;
};

extern __attribute__((visibility("hidden"))) _Thread_local struct threads_self threads_self;

record_thread_t *threads_enrol(void);

/* NULL if this thread is not being recorded. */
static inline record_thread_t *this_thread(void)
{
    uint32_t process = atomic_load_explicit(threads_self.process_now, memory_order_relaxed);
    return __builtin_expect(process == threads_self.process, 1) ? threads_self.thread
                                                                : threads_enrol();
}

/* 32 random bits, from Knuth's 64-bit linear congruential generator. */
static inline uint64_t thread_random(record_thread_t *thread)
{
    thread->random = thread->random * UINT64_C(6364136223846793005) + 1;
    return thread->random >> 32;
}

#endif
