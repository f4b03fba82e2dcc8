#include <new>

#include <absl/synchronization/mutex.h>

struct monitor {
    absl::Mutex mutex;
    absl::CondVar conds[2];
};

/* Deadlock detection is turned off, as for absl_mutex. */
static inline void peer_init(monitor *place)
{
    absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
    new (place) monitor;
}

#define BENCH_KIND "cond"
#define PEER_LIBRARY "Abseil"
#define PEER_OF "cond"
#define ADAPTER_SUMMARY "absl::CondVar, with its mutex"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE monitor
#define ADAPTER_INIT(place, threads) peer_init(place)
#define COND_LOCK(monitor) (monitor)->mutex.Lock()
#define COND_UNLOCK(monitor) (monitor)->mutex.Unlock()
#define COND_WAIT(monitor, which) (monitor)->conds[which].Wait(&(monitor)->mutex)
#define COND_SIGNAL(monitor, which) (monitor)->conds[which].Signal()
#define COND_BROADCAST(monitor, which) (monitor)->conds[which].SignalAll()
