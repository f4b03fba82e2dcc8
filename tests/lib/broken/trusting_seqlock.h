#include <plsync/seqlock.h>

#define ADAPTER_SUMMARY "broken: a reader keeps whatever it copied"
#define ADAPTER_TYPE pls_seqlock_t
#define ADAPTER_READ(lock, out, shared, size) \
    ((void)(lock), pls_seqlock_copy_out(out, shared, size))
#define ADAPTER_WRITE pls_seqlock_write
