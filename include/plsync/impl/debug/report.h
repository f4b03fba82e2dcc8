/* How PLS_DEBUG says where something happened, and stops. */
#ifndef PLS_IMPL_DEBUG_REPORT_H
#define PLS_IMPL_DEBUG_REPORT_H

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include <plsync/impl/backend.h>

#if defined(__GLIBC__) && !defined(__UCLIBC__)
#include <execinfo.h>
#define PLS_IMPL_HAS_BACKTRACE 1
#endif

/* The checks look at locks that other threads are changing, which is no race of the user's. */
#define PLS_IMPL_CHECKER static __attribute__((__noinline__, __unused__, __no_sanitize_thread__))

#ifdef _WIN32
#define PLS_IMPL_ONE_PER_PROGRAM __attribute__((__selectany__))
#else
#define PLS_IMPL_ONE_PER_PROGRAM __attribute__((__weak__, __visibility__("default")))
#endif

enum {
    PLS_IMPL_TRACE_DEPTH = 12
};

/* Where the running check will return to. Traces start there. */
PLS_IMPL_EXTERN void *pls_impl_debug_caller;
PLS_IMPL_ONE_PER_PROGRAM void *pls_impl_debug_caller; /* NOLINT(misc-definitions-in-headers) */

/* The calls that led somewhere, innermost first. Empty where the C library cannot tell. */
struct pls_impl_trace {
    void *calls[PLS_IMPL_TRACE_DEPTH];
    int count;
};

PLS_IMPL_ALWAYS_INLINE void pls_impl_trace_here(struct pls_impl_trace *trace)
{
    trace->count = 0;
#ifdef PLS_IMPL_HAS_BACKTRACE
    int saved_errno = errno;
    int count = backtrace(trace->calls, PLS_IMPL_TRACE_DEPTH);
    errno = saved_errno;
    for (int i = 0; i < count; i++) {
        if (trace->calls[i] == pls_impl_debug_caller)
            trace->count = 0;
        /* A return address may belong to the next line. The byte before it is in the call. */
        trace->calls[trace->count++] = PLS_IMPL_CAST(char *, trace->calls[i]) - 1;
    }
#endif
}

PLS_IMPL_CHECKER void pls_impl_print_trace(const struct pls_impl_trace *trace)
{
    (void)trace;
    fflush(stderr);
#ifdef PLS_IMPL_HAS_BACKTRACE
    backtrace_symbols_fd(trace->calls, trace->count, 2);
#endif
}

__attribute__((__noreturn__)) PLS_IMPL_CHECKER void pls_impl_stop(void)
{
    struct pls_impl_trace trace;
    pls_impl_trace_here(&trace);
    if (trace.count > 0)
        fputs("This thread is at:\n", stderr);
    pls_impl_print_trace(&trace);
    abort();
}

__attribute__((__noreturn__)) PLS_IMPL_CHECKER void
pls_impl_report(const char *fault, const char *function, const void *lock, const char *detail)
{
    fprintf(stderr, "plsync: %s: %s() on %p, %s\n", fault, function, lock, detail);
    pls_impl_stop();
}

#endif
