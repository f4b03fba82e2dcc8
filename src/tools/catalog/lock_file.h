/* The adapter for a user's --lock-file. The command defines LOCK_FILE and LOCK_THREADS. */
#include LOCK_FILE

#define ADAPTER_SUMMARY "a lock from --lock-file"
#define ADAPTER_TYPE lock_t
#define ADAPTER_ACQUIRE(lock, self) lock_acquire(lock, (self)->id)
#define ADAPTER_RELEASE(lock, self) lock_release(lock, (self)->id)
