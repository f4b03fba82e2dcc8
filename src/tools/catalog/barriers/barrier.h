#include <plsync/barrier.h>

#define ADAPTER_SUMMARY "barrier that spins, yields and then sleeps"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE pls_barrier_t
#define ADAPTER_INIT(barrier, threads) pls_barrier_init(barrier, threads)
#define ADAPTER_DESTROY(barrier) pls_barrier_destroy(barrier)
#define ADAPTER_WAIT(barrier, self) pls_barrier_wait(barrier)
