/*
 * The template that makes an adapter a contender, with a loop for each workload that it fits.
 *
 * Beyond what catalog/adapter.h describes, an adapter may define:
 *   PEER_LIBRARY, PEER_OF    where a peer comes from, and our names that it stands beside
 *   PEER_RUN_THREADS         see bench_contender's `run_threads`
 *   BENCH_KIND               a kind that the catalog lacks, such as "semaphore"
 */
#include <stdalign.h>

#include "harness/loop.h"

#ifdef __cplusplus
extern "C" {
#endif
#include "workloads/loops.h"
#ifdef __cplusplus
}
#endif

#if defined(BENCH_KIND)
#elif defined(ADAPTER_READ_ACQUIRE)
#define BENCH_KIND "rwlock"
#elif defined(ADAPTER_ACQUIRE)
#define BENCH_KIND "lock"
#elif defined(ADAPTER_WAIT)
#define BENCH_KIND "barrier"
#else
#define BENCH_KIND "seqlock"
#endif

static size_t bench_this_size(unsigned threads)
{
    return adapter_size(threads);
}

static void bench_this_init(void *object, unsigned threads)
{
    adapter_init((adapter_t *)object, threads);
}

static void bench_this_thread_init(void *object, void *self, unsigned id)
{
    adapter_thread_init((adapter_t *)object, (adapter_thread_t *)self, id);
}

static __attribute__((constructor)) void bench_this_register(void)
{
    bench_this.name = ADAPTER_NAME;
    bench_this.summary = ADAPTER_SUMMARY;
    bench_this.kind = BENCH_KIND;
    bench_this.adapter = ADAPTER_HEADER;
#ifdef PEER_LIBRARY
    bench_this.library = PEER_LIBRARY;
    bench_this.matches = PEER_OF;
#endif
#ifdef PEER_RUN_THREADS
    bench_this.run_threads = PEER_RUN_THREADS;
#endif
    bench_this.traits = ADAPTER_TRAITS;
    bench_this.self_bytes = sizeof(adapter_thread_t);
    bench_this.object_alignment = alignof(adapter_t);
    bench_this.size = bench_this_size;
    bench_this.init = bench_this_init;
    bench_this.thread_init = bench_this_thread_init;
    bench_register(&bench_this);
}
