/**
 * @file
 * Telling `plsync-check` which executions count.
 */
#ifndef PLS_ASSUME_H
#define PLS_ASSUME_H

#include <plsync/atomic.h>

/**
 * Under `plsync-check`, leaves out each execution in which @p condition is false here, and the
 * result says so. Elsewhere it does nothing.
 */
PLS_IMPL_ALWAYS_INLINE void pls_assume(bool condition)
{
#ifdef PLS_IMPL_MODEL_CHECKING
    pls_impl_model_assume(condition);
#else
    (void)condition;
#endif
}

#endif
