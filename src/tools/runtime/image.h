/*
 * Loads the compiled subject. dlopen() would put it at a random address, give all coroutines one
 * copy of its thread-local data, and let it call anything in libc.
 */
#ifndef RUNTIME_IMAGE_H
#define RUNTIME_IMAGE_H

#include "runtime/space.h"

typedef struct {
    uintptr_t (*address)(const char *name); /* What to bind a name to, or 0. */
    char *(*spelling)(const char *name);    /* What the programmer wrote to import it. */
} model_resolver_t;

/* Maps the object into the space and binds its imports. */
bool model_image_open(const char *path, const model_resolver_t *resolver, char **error);
void model_image_close(void);

/* Whether an import whose name starts so was left unbound. */
bool model_image_lacks(const char *prefix);

/* An unbound import gets an address that faults. This gives its spelling from that, or NULL. */
const char *model_image_missing_at(uintptr_t address);

/* Gives the globals, or a new thread's thread-local data, their first values. */
void model_image_reset(void);
void model_image_reset_tls(unsigned thread);

/* Runs the constructors, then main(). */
int model_image_run(void);

static inline uintptr_t model_image_base(void)
{
    return model_space.base + SPACE_IMAGE;
}

#endif
