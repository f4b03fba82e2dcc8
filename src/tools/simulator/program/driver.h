/*
 * The program that plsync-sim simulates, compiled after one adapter. Each thread is a core. Work
 * inside and outside the lock is time that the simulator adds at the marks.
 */
#include <plsync/atomic.h>
#include <pthread.h>
#include <stdlib.h>

#include "catalog/adapter.h"
#include "simulator/program/marks.h"

adapter_t *sim_object;

#if defined(SIM_BANK) || defined(SIM_PAIR)
#include "simulator/program/transfers.h"
#else
struct {
    _Alignas(SIM_MAX_LINE_SIZE) volatile char byte;
} sim_data[SIM_MAX_LINES];

ADAPTER_INLINE void sim_set_up(void)
{
}

ADAPTER_INLINE void sim_operate(adapter_t *object, adapter_thread_t *self, void *data,
                                unsigned lines)
{
    (void)data;
    pls_impl_model_mark(SIM_MARK_BEGIN, 0);
#ifdef ADAPTER_ACQUIRE
    adapter_acquire(object, self);
    pls_impl_model_mark(SIM_MARK_ENTER, 0);
    for (unsigned i = 0; i < lines; i++)
        sim_data[i].byte = 1;
    pls_impl_model_mark(SIM_MARK_LEAVE, 0);
    adapter_release(object, self);
#else
    (void)lines;
    pls_impl_model_mark(SIM_MARK_DEPART, adapter_wait(object, self));
#endif
}
#endif

static void *sim_core(void *number)
{
    adapter_t *object = sim_object;
    void *data = sim_data;
    unsigned lines = (unsigned)pls_impl_model_mark(SIM_MARK_LINES, (uintptr_t)data);
    _Alignas(CATALOG_ALIGNMENT) union {
        adapter_thread_t self;
        char lines_of_its_own[CATALOG_ALIGNMENT];
    } own = {.lines_of_its_own = {0}};

    adapter_thread_init(object, &own.self, (unsigned)(uintptr_t)number);
    while (pls_impl_model_mark(SIM_MARK_READY, 0))
        sim_operate(object, &own.self, data, lines);
    return NULL;
}

int main(void)
{
    unsigned cores = (unsigned)pls_impl_model_mark(SIM_MARK_CORES, 0);
    pthread_t thread;

    /* The runtime's blocks start as zero bytes. */
    sim_object = aligned_alloc(CATALOG_ALIGNMENT, adapter_size(cores));
    adapter_init(sim_object, cores);
    sim_set_up();
    for (uintptr_t core = 0; core < cores; core++)
        pthread_create(&thread, NULL, sim_core, (void *)core);
    return 0;
}
