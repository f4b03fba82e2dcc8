/*
 * The points at which a lock reports to the checks of PLS_DEBUG. Without it they are nothing.
 *
 * Each takes a pointer to the whole lock, with its own type. A public function calls its hook
 * before it touches the lock; a lock that is part of another lock is taken without hooks.
 */
#ifndef PLS_IMPL_DEBUG_H
#define PLS_IMPL_DEBUG_H

#include <plsync/impl/backend.h>

/* libplsync runs between the hooks of the inline functions, and plsync-check has its own checks. */
#if !defined(PLS_IMPL_BUILDING_DLL) && !defined(PLS_IMPL_BUILDING_ARCHIVE) && \
    !defined(PLS_BACKEND_MODEL)
#define PLS_IMPL_USER_CODE 1
#endif

#if defined(PLS_DEBUG) && defined(PLS_IMPL_USER_CODE)

#include <plsync/impl/debug/checks.h>
#define PLS_IMPL_HOOK(unchecked, ...) __VA_ARGS__

#else

#define PLS_IMPL_HOOK(unchecked, ...) unchecked
#if defined(PLS_IMPL_USER_CODE) && defined(__ELF__) && __STDC_HOSTED__
/* Tells the checks in the rest of the program that some code goes round them: see debug/seal.h. */
PLS_IMPL_EXTERN char pls_impl_unchecked_code;
__attribute__((__weak__)) char pls_impl_unchecked_code; /* NOLINT(misc-definitions-*) */
#endif

#endif

/* The thread is about to wait for `lock`, and will hold it on return. */
#define pls_impl_debug_lock(lock) \
    PLS_IMPL_HOOK((void)(lock), pls_impl_check_lock(lock, sizeof *(lock), false, __func__))

/* The thread is about to try `lock`, at once or until a deadline, and then says if it was taken. */
#define pls_impl_debug_try(lock) \
    PLS_IMPL_HOOK((void)(lock), pls_impl_check_try(lock, sizeof *(lock)))
#define pls_impl_debug_tried(lock, taken) \
    PLS_IMPL_HOOK(((void)(lock), (taken)), pls_impl_check_tried(lock, false, taken))

/* The rest of the enclosing block releases `lock`, and does not sleep. A declaration. */
#define pls_impl_debug_unlock(lock) PLS_IMPL_HOOK((void)(lock), PLS_IMPL_CHECK_UNLOCK(lock, false))

/* In its place, if a thread can see the release without calling a hook, and then free the lock. */
#define pls_impl_debug_publish(lock) \
    PLS_IMPL_HOOK((void)(lock), pls_impl_check_publish(lock, __func__))

/* The same for shared holds. */
#define pls_impl_debug_read_lock(lock) \
    PLS_IMPL_HOOK((void)(lock), pls_impl_check_lock(lock, sizeof *(lock), true, __func__))
#define pls_impl_debug_read_tried(lock, taken) \
    PLS_IMPL_HOOK(((void)(lock), (taken)), pls_impl_check_tried(lock, true, taken))
#define pls_impl_debug_read_unlock(lock) \
    PLS_IMPL_HOOK((void)(lock), PLS_IMPL_CHECK_UNLOCK(lock, true))

/* The thread is about to turn its write hold into a read hold. */
#define pls_impl_debug_downgrade(lock) \
    PLS_IMPL_HOOK((void)(lock), pls_impl_check_convert(lock, false, true, __func__))

/* The thread is about to try the reverse, and then says if it succeeded. */
#define pls_impl_debug_try_upgrade(lock) \
    PLS_IMPL_HOOK((void)(lock), pls_impl_check_convert(lock, true, true, __func__))
#define pls_impl_debug_tried_upgrade(lock, taken) \
    PLS_IMPL_HOOK(((void)(lock), (taken)), !pls_impl_check_convert(lock, true, !(taken), __func__))

/* The thread is about to release `lock`, sleep and take it again, without further hooks. */
#define pls_impl_debug_wait(lock) PLS_IMPL_HOOK((void)(lock), pls_impl_check_wait(lock, __func__))

/* A new lock that does not start as zero bytes has been set up at this address. */
#define pls_impl_debug_init(lock) PLS_IMPL_HOOK((void)(lock), pls_impl_check_init(lock))

#endif
