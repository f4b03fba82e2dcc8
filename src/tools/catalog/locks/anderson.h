#include <plsync/anderson.h>

typedef struct {
    pls_anderson_t lock;
    __extension__ PLS_CACHE_ALIGNED pls_anderson_slot_t slots[];
} anderson_with_slots_t;

/* The power of two that gives each thread a slot. */
static inline unsigned anderson_slot_count(unsigned threads)
{
    unsigned count = 1;
    while (count < threads)
        count *= 2;
    return count;
}

#define ADAPTER_SUMMARY "Anderson's array lock: each waiter spins on its own slot"
#define ADAPTER_TRAITS CATALOG_FIFO
#define ADAPTER_NODE pls_anderson_node_t
#define ADAPTER_TYPE anderson_with_slots_t
#define ADAPTER_SIZE(threads) \
    (sizeof(ADAPTER_TYPE) + anderson_slot_count(threads) * sizeof(pls_anderson_slot_t))
#define ADAPTER_INIT(object, threads) \
    pls_anderson_init(&(object)->lock, (object)->slots, anderson_slot_count(threads))
#define ADAPTER_ACQUIRE(object, self) pls_anderson_lock(&(object)->lock, &(self)->node)
#define ADAPTER_TRY(object, self) pls_anderson_trylock(&(object)->lock, &(self)->node)
#define ADAPTER_RELEASE(object, self) pls_anderson_unlock(&(object)->lock, &(self)->node)
