/*
 * Sleeping on a flag that the holder may miss.
 *
 * On x86 a holder leaves with no locked instruction: see impl/release.h. If a waiter sets its flag
 * after the holder's load and before the holder's store has appeared, the flag is missed, and no
 * wake follows. The store does change the word, though, and it has only the store buffer to get
 * through. So the waiter polls for far longer than that takes, and the kernel compares the word
 * once more.
 *
 * No manual bounds the delay of a store, and an emulator may split the instruction. So the sleep
 * has a timeout as well, which grows. Other targets need none of this.
 */
#ifndef PLSYNC_LIB_FLAG_H
#define PLSYNC_LIB_FLAG_H

#include "os/os.h"

#ifdef PLS_IMPL_ADDS_MAY_SPLIT
#define FLAGS_MAY_BE_LOST true
#else
#define FLAGS_MAY_BE_LOST false
#endif

/*
 * As pls_impl_os_wait(), on a word that the caller has flagged. `*timeouts` starts as 0, and counts
 * the sleeps on this flag that have ended by the timeout. Those return PLS_IMPL_NOT_WOKEN.
 */
pls_impl_sleep_t pls_impl_sleep_on_flag(const pls_atomic_u32 *word, uint32_t flagged,
                                        uint32_t groups, uint64_t deadline, unsigned *timeouts);

#endif
