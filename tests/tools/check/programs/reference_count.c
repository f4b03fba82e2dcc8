#include "common.h"

typedef struct {
    atomic_int references;
    int data;
} object_t;

static object_t *object;

static void work(int me)
{
    (void)me;
    assert(object->data == 7);
    if (ADD(&object->references, -1, RELEASE) == 1) {
        FENCE(ACQUIRE);
        free(object);
    }
}

int main(void)
{
    object = calloc(1, sizeof *object);
    *object = (object_t){THREADS, 7};
    run_threads();
#ifdef FREES_AGAIN
    free(object);
#endif
    return 0;
}
