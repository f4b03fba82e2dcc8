#include <nsync_cv.h>
#include <nsync_mu.h>

/* Zero bytes are ready for use. */
struct monitor {
    nsync_mu mutex;
    nsync_cv conds[2];
};

#define BENCH_KIND "cond"
#define PEER_LIBRARY "nsync"
#define PEER_OF "cond"
#define ADAPTER_SUMMARY "condition variable, with its mutex"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE struct monitor
#define COND_LOCK(monitor) nsync_mu_lock(&(monitor)->mutex)
#define COND_UNLOCK(monitor) nsync_mu_unlock(&(monitor)->mutex)
#define COND_WAIT(monitor, which) nsync_cv_wait(&(monitor)->conds[which], &(monitor)->mutex)
#define COND_SIGNAL(monitor, which) nsync_cv_signal(&(monitor)->conds[which])
#define COND_BROADCAST(monitor, which) nsync_cv_broadcast(&(monitor)->conds[which])
