#include <plsync/sense_barrier.h>

#define ADAPTER_SUMMARY "broken: returns true in every thread"
#define ADAPTER_TYPE pls_sense_barrier_t
#define ADAPTER_INIT(barrier, threads) pls_sense_barrier_init(barrier, threads)
#define ADAPTER_WAIT(barrier, self) (pls_sense_barrier_wait(barrier), true)
