#include <plsync/mcs_tree_barrier.h>

typedef struct {
    pls_mcs_tree_barrier_t barrier;
    __extension__ PLS_CACHE_ALIGNED pls_mcs_tree_barrier_node_t nodes[];
} mcs_tree_with_nodes_t;

#define ADAPTER_SUMMARY "MCS tree barrier: the fewest signals, and local spinning"
#define ADAPTER_TYPE mcs_tree_with_nodes_t
#define ADAPTER_SIZE(threads) \
    (sizeof(ADAPTER_TYPE) + (threads) * sizeof(pls_mcs_tree_barrier_node_t))
#define ADAPTER_INIT(object, threads) \
    pls_mcs_tree_barrier_init(&(object)->barrier, (object)->nodes, threads)
#define ADAPTER_WAIT(object, self) pls_mcs_tree_barrier_wait(&(object)->barrier, (self)->id)
