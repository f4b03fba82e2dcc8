/* Memory and last words for code that runs inside a program's lock calls, where malloc() cannot. */
#ifndef RUN_INTERPOSE_PROCESS_H
#define RUN_INTERPOSE_PROCESS_H

#include <stddef.h>

typedef enum {
    PROCESS_INHERITED,
    /* A child of fork() finds zero bytes. Unlike a fork handler, that comes before all of the
     * program's handlers, and covers _Fork(). */
    PROCESS_WIPED_ON_FORK
} process_memory_t;

/* `size` zero bytes. Aborts if there are none. errno is kept. */
void *process_map(size_t size, process_memory_t kind);

/* What `*pointer` points to, which the first caller maps. */
void *process_map_once(void *_Atomic *pointer, size_t size, process_memory_t kind);

_Noreturn void process_abort(const char *reason);

#endif
