/* One function on the backend of the file that includes this, and the same on the c11 backend. */
#ifndef TESTS_LIB_OTHER_BACKEND_H
#define TESTS_LIB_OTHER_BACKEND_H

#include <plsync/mcs.h>

struct locked_counter {
    pls_mcs_t lock;
    int count;
};

static inline void count_under_mcs(struct locked_counter *counter)
{
    pls_mcs_node_t node;
    pls_mcs_lock(&counter->lock, &node);
    counter->count++;
    pls_mcs_unlock(&counter->lock, &node);
}

void count_under_mcs_on_c11(struct locked_counter *counter);

#endif
