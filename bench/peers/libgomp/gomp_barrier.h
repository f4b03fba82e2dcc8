/*
 * What GCC makes of `#pragma omp parallel` and `#pragma omp barrier`.
 *
 * The library reads its settings and may pin the process as it loads, so only a trial loads it.
 */
#include <dlfcn.h>
#include <stdlib.h>

#include "harness/workload.h"

static void (*peer_parallel)(void (*body)(void *), void *argument, unsigned threads,
                             unsigned flags);
static void (*peer_barrier)(void);

static inline void peer_load(void)
{
    /* The trial decides how many threads there are, and where. */
    static const char *const overruled[] = {
        "OMP_DYNAMIC",   "OMP_THREAD_LIMIT", "OMP_MAX_ACTIVE_LEVELS",
        "OMP_PROC_BIND", "OMP_PLACES",       "GOMP_CPU_AFFINITY"};
    for (size_t i = 0; i < sizeof overruled / sizeof overruled[0]; i++)
        unsetenv(overruled[i]);
    void *library = dlopen("libgomp.so.1", RTLD_NOW);
    if (library == NULL)
        bench_skip("libgomp cannot be loaded", dlerror());
    *(void **)&peer_parallel = dlsym(library, "GOMP_parallel");
    *(void **)&peer_barrier = dlsym(library, "GOMP_barrier");
}

static void peer_refused(void)
{
    bench_skip("libgomp gave up", "the system refused it threads or memory");
}

static void peer_run_threads(void (*body)(void *), void *argument, unsigned threads)
{
    atexit(peer_refused); /* That is how the library reports it. */
    peer_parallel(body, argument, threads, 0);
}

#define PEER_LIBRARY "libgomp"
#define PEER_OF "barrier"
#define PEER_RUN_THREADS peer_run_threads
#define ADAPTER_SUMMARY "OpenMP's barrier, as GCC's run-time library has it"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE char
#define ADAPTER_SIZE(threads) 0
#define ADAPTER_INIT(barrier, threads) peer_load()
#define ADAPTER_WAIT(barrier, self) ((void)(barrier), peer_barrier(), (self)->id == 0)
