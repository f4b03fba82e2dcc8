#include <plsync/dissemination_barrier.h>

typedef struct {
    pls_dissemination_barrier_t barrier;
    __extension__ PLS_CACHE_ALIGNED pls_dissemination_barrier_node_t nodes[];
} dissemination_with_nodes_t;

#define ADAPTER_SUMMARY "dissemination barrier: log n steps and no wake-up"
#define ADAPTER_TYPE dissemination_with_nodes_t
#define ADAPTER_SIZE(threads) \
    (sizeof(ADAPTER_TYPE) + (threads) * sizeof(pls_dissemination_barrier_node_t))
#define ADAPTER_INIT(object, threads) \
    pls_dissemination_barrier_init(&(object)->barrier, (object)->nodes, threads)
#define ADAPTER_WAIT(object, self) pls_dissemination_barrier_wait(&(object)->barrier, (self)->id)
