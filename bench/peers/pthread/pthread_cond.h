#include <pthread.h>

#ifndef PEER_MUTEX_INITIALIZER
#define PEER_MUTEX_INITIALIZER PTHREAD_MUTEX_INITIALIZER
#define ADAPTER_SUMMARY "pthread_cond_t, with the default mutex"
#endif

struct monitor {
    pthread_mutex_t mutex;
    pthread_cond_t conds[2];
};

#define BENCH_KIND "cond"
#define PEER_LIBRARY "pthreads"
#define PEER_OF "cond"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE struct monitor
#define ADAPTER_INIT(place, threads)                     \
    (*(place) = (struct monitor){PEER_MUTEX_INITIALIZER, \
                                 {PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER}})
#define COND_LOCK(monitor) pthread_mutex_lock(&(monitor)->mutex)
#define COND_UNLOCK(monitor) pthread_mutex_unlock(&(monitor)->mutex)
#define COND_WAIT(monitor, which) pthread_cond_wait(&(monitor)->conds[which], &(monitor)->mutex)
#define COND_SIGNAL(monitor, which) pthread_cond_signal(&(monitor)->conds[which])
#define COND_BROADCAST(monitor, which) pthread_cond_broadcast(&(monitor)->conds[which])
