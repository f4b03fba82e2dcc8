/*
 * The x86 backend: x86-64, x32 and i686.
 *
 * x86-TSO lets only a load pass an earlier store. So every load acquires and every store
 * releases, and all that costs anything is draining the store buffer, as each locked instruction
 * does. `mov_in_order` is a `mov` that the compiler, too, must keep in its place.
 *
 * `{a|b}` gives an instruction in AT&T and in Intel syntax, for -masm=intel.
 */
#ifndef PLS_IMPL_ARCH_X86_H
#define PLS_IMPL_ARCH_X86_H

#include "table.h"

#define PLS_BACKEND_NAME "x86"
#define PLS_IMPL_SPIN_HINT() PLS_IMPL_EMIT("pause")

/* clang-format off */

/* Chooses by width between the steps in this file and those in i686.h. */
#define PLS_IMPL_X86_u8(step)  PLS_IMPL_X86_##step
#define PLS_IMPL_X86_u32(step) PLS_IMPL_X86_##step
#ifdef __x86_64__
#define PLS_IMPL_X86_u64(step) PLS_IMPL_X86_##step
#else
#include "i686.h"
#define PLS_IMPL_X86_u64(step) PLS_IMPL_I686_##step
#endif

/* A volatile access is one `mov`, into which the compiler can still fold a constant or a test. */
#define PLS_IMPL_X86_READ(width)                                          \
    old = *PLS_IMPL_CAST(const volatile pls_impl_cell_##width *, address)
#define PLS_IMPL_X86_WRITE(width)                                     \
    *PLS_IMPL_CAST(volatile pls_impl_cell_##width *, address) = value

#define PLS_IMPL_X86_RMW(instruction, operand)                                        \
    old = (operand);                                                                  \
    __asm__ __volatile__(instruction " {%[old], %[cell]|%[cell], %[old]}"             \
                         : [old] "+q"(old), [cell] "+m"(*address) : : "memory", "cc")

#define PLS_IMPL_X86_SWAP()       PLS_IMPL_X86_RMW("xchg", value)
#define PLS_IMPL_X86_ADD(operand) PLS_IMPL_X86_RMW("lock xadd", operand)

/*
 * `lock and` and `lock or` do not return the old value, which takes a loop around `lock cmpxchg`.
 * Only the compiler knows whether that value is used, so it chooses.
 */
#define PLS_IMPL_X86_AND() old = __atomic_fetch_and(address, value, __ATOMIC_SEQ_CST)
#define PLS_IMPL_X86_OR()  old = __atomic_fetch_or(address, value, __ATOMIC_SEQ_CST)

#define PLS_IMPL_X86_CAS()                                                    \
    __asm__ __volatile__("lock cmpxchg {%[value], %[cell]|%[cell], %[value]}" \
                         : "=@ccz"(swapped), "+a"(old), [cell] "+m"(*address) \
                         : [value] "r"(value) : "memory")

/*
 * Without `lock`, `xadd` costs as little as a store. No interrupt can split it, but another CPU's
 * update between its load and its store is overwritten: see impl/release.h.
 */
#define PLS_IMPL_SPLIT_ADD() PLS_IMPL_X86_RMW("xadd", value)

/* Every x86-64 processor since 2006 has this, or takes it for a no-op. */
#ifdef __x86_64__
#define PLS_IMPL_PREFETCH_TO_WRITE(address) __asm__ __volatile__("prefetchw %0" : : "m"(*(address)))
#endif

/*
 * A locked no-op orders ordinary memory as `mfence` does, needs no SSE2, and is what GCC emits.
 * PLS_X86_MFENCE chooses `mfence`, which is also defined to order non-temporal accesses.
 */
#if defined(PLS_X86_MFENCE)
#define PLS_IMPL_X86_FULL_FENCE "mfence"
#elif defined(__x86_64__)
#define PLS_IMPL_X86_FULL_FENCE "lock or{l $0, (%%rsp)| dword ptr [rsp], 0}"
#else
#define PLS_IMPL_X86_FULL_FENCE "lock or{l $0, (%%esp)| dword ptr [esp], 0}"
#endif

#define PLS_IMPL_DO_load(width, order, how)    PLS_IMPL_X86_LOAD_##how(width)
#define PLS_IMPL_X86_LOAD_mov(width)           PLS_IMPL_X86_##width(READ)(width)
#define PLS_IMPL_X86_LOAD_mov_in_order(width)  PLS_IMPL_X86_LOAD_mov(width); PLS_IMPL_EMIT("")

#define PLS_IMPL_DO_store(width, order, how)   PLS_IMPL_X86_STORE_##how(width)
#define PLS_IMPL_X86_STORE_mov(width)          PLS_IMPL_X86_##width(WRITE)(width)
#define PLS_IMPL_X86_STORE_mov_in_order(width) PLS_IMPL_EMIT(""); PLS_IMPL_X86_STORE_mov(width)
#define PLS_IMPL_X86_STORE_xchg(width)         __typeof__(value) old; PLS_IMPL_X86_##width(SWAP)()

#define PLS_IMPL_DO_exchange(width, ...)  PLS_IMPL_X86_##width(SWAP)()
#define PLS_IMPL_DO_fetch_add(width, ...) PLS_IMPL_X86_##width(ADD)(value)
#define PLS_IMPL_DO_fetch_sub(width, ...) PLS_IMPL_X86_##width(ADD)(0U - value)
#define PLS_IMPL_DO_fetch_and(width, ...) PLS_IMPL_X86_##width(AND)()
#define PLS_IMPL_DO_fetch_or(width, ...)  PLS_IMPL_X86_##width(OR)()
#define PLS_IMPL_DO_cas(width, ...)       PLS_IMPL_X86_##width(CAS)()

#define PLS_IMPL_DO_fence(order, instruction) PLS_IMPL_EMIT(instruction)

/*                 order    instruction */
PLS_IMPL_LOAD_ROW( relaxed, mov)
PLS_IMPL_LOAD_ROW( acquire, mov_in_order)
PLS_IMPL_LOAD_ROW( seq_cst, mov_in_order)

PLS_IMPL_STORE_ROW(relaxed, mov)
PLS_IMPL_STORE_ROW(release, mov_in_order)
PLS_IMPL_STORE_ROW(seq_cst, xchg)

PLS_IMPL_RMW_ROW(  relaxed, locked)
PLS_IMPL_RMW_ROW(  acquire, locked)
PLS_IMPL_RMW_ROW(  release, locked)
PLS_IMPL_RMW_ROW(  acq_rel, locked)
PLS_IMPL_RMW_ROW(  seq_cst, locked)

PLS_IMPL_FENCE_ROW(acquire, "")
PLS_IMPL_FENCE_ROW(release, "")
PLS_IMPL_FENCE_ROW(acq_rel, "")
PLS_IMPL_FENCE_ROW(seq_cst, PLS_IMPL_X86_FULL_FENCE)

/* clang-format on */

#endif
