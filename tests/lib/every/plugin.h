/* A shared object with its own copy of libplsync. This is all that it exports. */
#ifndef TESTS_LIB_PLUGIN_H
#define TESTS_LIB_PLUGIN_H

#include <stdbool.h>

struct plugin {
    void (*lock)(void *mutex);
    void (*unlock)(void *mutex);
    bool (*has_starving_waiter)(void *mutex);
    const void *(*table)(void);
    const void *own_table;
};

#endif
