#include <plsync/tournament_barrier.h>

typedef struct {
    pls_tournament_barrier_t barrier;
    __extension__ PLS_CACHE_ALIGNED pls_tournament_barrier_node_t nodes[];
} tournament_with_nodes_t;

#define ADAPTER_SUMMARY "tournament barrier: fixed pairs and no atomic updates"
#define ADAPTER_TYPE tournament_with_nodes_t
#define ADAPTER_SIZE(threads) \
    (sizeof(ADAPTER_TYPE) + (threads) * sizeof(pls_tournament_barrier_node_t))
#define ADAPTER_INIT(object, threads) \
    pls_tournament_barrier_init(&(object)->barrier, (object)->nodes, threads)
#define ADAPTER_WAIT(object, self) pls_tournament_barrier_wait(&(object)->barrier, (self)->id)
