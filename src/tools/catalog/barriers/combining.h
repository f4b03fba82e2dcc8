#include <plsync/combining_barrier.h>

typedef struct {
    pls_combining_barrier_t barrier;
    __extension__ PLS_CACHE_ALIGNED pls_combining_barrier_node_t nodes[];
} combining_with_nodes_t;

#define ADAPTER_SUMMARY "combining tree: the last of each four goes up"
#define ADAPTER_TYPE combining_with_nodes_t
#define ADAPTER_SIZE(threads) \
    (sizeof(ADAPTER_TYPE) + (threads) * sizeof(pls_combining_barrier_node_t))
#define ADAPTER_INIT(object, threads) \
    pls_combining_barrier_init(&(object)->barrier, (object)->nodes, threads)
#define ADAPTER_WAIT(object, self) pls_combining_barrier_wait(&(object)->barrier, (self)->id)
