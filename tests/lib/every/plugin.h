/* A shared object with its own copy of libplsync. This is all that it exports. */
#ifndef TESTS_LIB_PLUGIN_H
#define TESTS_LIB_PLUGIN_H

#include <plsync/plsync.h>

struct shared {
    pls_mutex_t mutex;
    pls_cond_t cond;
    bool is_open;
    pls_recursive_mutex_t recursive;
    pls_rwlock_t lock;
};

enum action {
    LOCK,
    UNLOCK,
    AWAIT_OPENING,
    OPEN,
    TRY_RECURSIVE,
    UNLOCK_RECURSIVE,
    READ_IN_SLOT,
    STOP_READING,
    TRY_WRITING,
    WRITE
};

/* Returns whether a try succeeded. */
typedef bool plugin_act_t(struct shared *shared, enum action action);

#endif
