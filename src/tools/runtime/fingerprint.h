/* Keeps other threads' writes out of model_fingerprint(). */
#ifndef RUNTIME_FINGERPRINT_H
#define RUNTIME_FINGERPRINT_H

#include "runtime/thread.h"

/* Call when a thread stops at a plain write. */
void model_foreign_note(model_thread_t *writer);

/* Call around each run of a thread that has such a write outstanding. */
void model_foreign_before(model_thread_t *writer);
void model_foreign_after(model_thread_t *writer);

#endif
