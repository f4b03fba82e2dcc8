#include <ck_brlock.h>

#define PEER_LIBRARY "Concurrency Kit"
#define PEER_OF "rwlock"
#define ADAPTER_SUMMARY "big-reader spin lock: each thread registers a counter with each lock"
#define ADAPTER_TYPE ck_brlock_t
#define ADAPTER_NODE ck_brlock_reader_t
#define ADAPTER_THREAD_INIT(lock, self) ck_brlock_read_register(lock, &(self)->node)
#define ADAPTER_ACQUIRE(lock, self) ck_brlock_write_lock(lock)
#define ADAPTER_RELEASE(lock, self) ck_brlock_write_unlock(lock)
#define ADAPTER_READ_ACQUIRE(lock, self) ck_brlock_read_lock(lock, &(self)->node)
#define ADAPTER_READ_RELEASE(lock, self) ((void)(lock), ck_brlock_read_unlock(&(self)->node))
