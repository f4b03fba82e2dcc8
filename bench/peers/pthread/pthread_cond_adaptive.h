#define PEER_MUTEX_INITIALIZER PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP
#define ADAPTER_SUMMARY "pthread_cond_t, with glibc's mutex that spins before it sleeps"

#include "peers/pthread/pthread_cond.h"
