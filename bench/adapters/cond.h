#include <plsync/cond.h>

struct monitor {
    pls_mutex_t mutex;
    pls_cond_t conds[2];
};

#define BENCH_KIND "cond"
#define ADAPTER_SUMMARY "condition variable that spins, then sleeps, with its mutex"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE struct monitor
#define COND_LOCK(monitor) pls_mutex_lock(&(monitor)->mutex)
#define COND_UNLOCK(monitor) pls_mutex_unlock(&(monitor)->mutex)
#define COND_WAIT(monitor, which) pls_cond_wait(&(monitor)->conds[which], &(monitor)->mutex)
#define COND_SIGNAL(monitor, which) pls_cond_signal(&(monitor)->conds[which])
#define COND_BROADCAST(monitor, which) pls_cond_broadcast(&(monitor)->conds[which])
