#include <plsync/seqlock.h>

#define ADAPTER_SUMMARY "seqlock with race-free copies"
#define ADAPTER_TYPE pls_seqlock_t
#define ADAPTER_READ pls_seqlock_read
#define ADAPTER_WRITE pls_seqlock_write
