/*
 * The model backend, for plsync-check and plsync-sim.
 *
 * They compile with -fsanitize=thread, which already reports every access, its order and every
 * fence to their runtime. This backend adds what that leaves out: labels and waiting.
 */
#ifndef PLS_IMPL_ARCH_MODEL_H
#define PLS_IMPL_ARCH_MODEL_H

#define PLS_BACKEND_NAME "model"
#include "c11.h"

/* plsync-check wants spins cut short and tables small. plsync-sim wants them as they ship. */
#ifndef PLS_IMPL_MODEL_TIMING
#define PLS_IMPL_MODEL_CHECKING 1
#endif

/* The next atomic access or fence has this label (see PLS_IMPL_LABEL_OF and _WEAKENED_TO). */
PLS_IMPL_EXTERN void pls_impl_model_label(unsigned label);
/* The first iteration of a waiting loop starts. */
PLS_IMPL_EXTERN void pls_impl_model_wait_start(void);
/* An iteration has failed, and the next starts after this many spin hints. */
PLS_IMPL_EXTERN void pls_impl_model_wait(unsigned spins);
/* A delay of this many spin hints that ends no iteration. Only the simulator sees it. */
PLS_IMPL_EXTERN void pls_impl_model_delay(unsigned spins);

enum {
    PLS_IMPL_MODEL_WOKEN,
    PLS_IMPL_MODEL_TIMED_OUT,
    PLS_IMPL_MODEL_CHANGED,
    PLS_IMPL_MODEL_INTERRUPTED
};
/* Sleeps if the 32-bit word holds `expected`, and returns one of those. */
PLS_IMPL_EXTERN unsigned pls_impl_model_sleep(const void *word, uint32_t expected, bool timed);
/* Wakes up to `count` threads that sleep on the word, and returns how many. */
PLS_IMPL_EXTERN unsigned pls_impl_model_wake(const void *word, unsigned count);
/* The execution does not count unless this holds. */
PLS_IMPL_EXTERN void pls_impl_model_assume(int condition);
/* A full fence in every thread. */
PLS_IMPL_EXTERN void pls_impl_model_heavy_fence(void);
/* The socket that the calling thread runs on. */
PLS_IMPL_EXTERN unsigned pls_impl_model_socket(void);
/* A message from a command's own test program to the command, and its answer. */
PLS_IMPL_EXTERN uint64_t pls_impl_model_mark(unsigned tag, uint64_t value);

/* With -D PLS_IMPL_MODEL_SPLIT, x86's unlocked `xadd`: any steps may come between its halves. */
#ifdef PLS_IMPL_MODEL_SPLIT
#define PLS_IMPL_ADDS_MAY_SPLIT 1
#define PLS_IMPL_SPLIT_ADD() \
    (old = pls_impl_load_u32_relaxed(address), pls_impl_store_u32_release(address, old + value))
#endif

#undef PLS_IMPL_SPIN_HINT
#define PLS_IMPL_SPIN_HINT() pls_impl_model_delay(1)
#define PLS_IMPL_ANNOUNCE(label) pls_impl_model_label(PLS_IMPL_CAST(unsigned, label))
#define PLS_IMPL_WAIT_START() pls_impl_model_wait_start()
#define PLS_IMPL_WAIT(spins) pls_impl_model_wait(spins)

#endif
