/*
 * Chooses the backend, and states what a backend provides.
 *
 * A backend defines these functions, by way of table.h. W is u32 or u64, and for loads and stores
 * also u8; `word` is the unsigned type of that width.
 *
 *   word pls_impl_load_W_O(const word *)               O: relaxed, acquire, seq_cst
 *   void pls_impl_store_W_O(word *, word)              O: relaxed, release, seq_cst
 *   word pls_impl_OP_W_O(word *, word)                 O: all five orders; returns the old value;
 *                                                      OP: exchange, fetch_add, _sub, _and, _or
 *   bool pls_impl_cas_W_O(word *, word *seen, word)    O: all five. Strong; a failure writes
 *                                                      *seen and keeps O's acquire half
 *   void pls_impl_fence_O(void)                        O: acquire, release, acq_rel, seq_cst
 *
 * It orders them as its target's compilers do, so that code from both can share a word. It also
 * defines PLS_BACKEND_NAME and PLS_IMPL_SPIN_HINT(), one step of a spin. It may define:
 *
 *   PLS_IMPL_WATCH(address, seen)    idles until the word may have changed (PLS_SPIN_ONLY)
 *   PLS_IMPL_SPLIT_ADD()             a releasing fetch_add of 32 bits that need not be atomic
 *   PLS_IMPL_PREFETCH_TO_WRITE(address)    asks for the line, so that a load and a store miss once
 *   PLS_IMPL_ANNOUNCE(label), PLS_IMPL_WAIT_START(), PLS_IMPL_WAIT(spins)    the model's hooks
 */
#ifndef PLS_IMPL_ARCH_BACKEND_H
#define PLS_IMPL_ARCH_BACKEND_H

#include "compiler.h"

/* A backend fits only if the target has every instruction in it, the 64-bit ones included. */
#if !defined(__GNUC__) || !defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_4)
/* The compiler has no GNU assembly, or the processor no atomic instructions. */
#elif (defined(__x86_64__) || defined(__i386__)) && defined(__GCC_ASM_FLAG_OUTPUTS__) && \
    defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_8)
#define PLS_IMPL_FITS_X86 1
#elif defined(__aarch64__)
#define PLS_IMPL_FITS_AARCH64 1
#elif defined(__arm__) && defined(__ARM_ARCH_PROFILE)
#if __ARM_ARCH >= 7 && (__ARM_ARCH_PROFILE == 'A' || __ARM_ARCH_PROFILE == 'R')
#define PLS_IMPL_FITS_ARM 1
#endif
#elif defined(__powerpc64__) && defined(__ELF__) && !defined(__NO_LWSYNC__)
#define PLS_IMPL_FITS_POWER 1
#elif defined(__riscv) && defined(__riscv_atomic) && defined(__LP64__)
#define PLS_IMPL_FITS_RISCV 1
#endif

#if defined(PLS_BACKEND_X86) && !defined(PLS_IMPL_FITS_X86)
#error "plsync: the x86 backend does not fit this target: it needs x86-64, or x86 with cmpxchg8b"
#elif defined(PLS_BACKEND_AARCH64) && !defined(PLS_IMPL_FITS_AARCH64)
#error "plsync: the aarch64 backend does not fit this target: it needs 64-bit Arm"
#elif defined(PLS_BACKEND_ARM) && !defined(PLS_IMPL_FITS_ARM)
#error "plsync: the arm backend does not fit this target: it needs 32-bit ARMv7-A or -R, or later"
#elif defined(PLS_BACKEND_POWER) && !defined(PLS_IMPL_FITS_POWER)
#error "plsync: the power backend does not fit this target: it needs 64-bit POWER with lwsync"
#elif defined(PLS_BACKEND_RISCV) && !defined(PLS_IMPL_FITS_RISCV)
#error "plsync: the riscv backend does not fit this target: it needs RV64 with the A extension"
#endif

#if defined(PLS_BACKEND_MODEL)
#include "model.h"
/* ThreadSanitizer cannot see inside assembly. */
#elif defined(PLS_BACKEND_C11) || defined(PLS_IMPL_THREAD_SANITIZER)
#include "c11.h"
#elif defined(PLS_IMPL_FITS_X86)
#include "x86.h"
#elif defined(PLS_IMPL_FITS_AARCH64)
#include "aarch64.h"
#elif defined(PLS_IMPL_FITS_ARM)
#include "arm.h"
#elif defined(PLS_IMPL_FITS_POWER)
#include "power.h"
#elif defined(PLS_IMPL_FITS_RISCV)
#include "riscv.h"
#else
#include "c11.h"
#endif

/* This follows the target and not the backend, so that all backends agree on layouts. */
#if defined(__s390__)
#define PLS_IMPL_CACHE_LINE 256
#elif defined(__powerpc__) || (defined(__aarch64__) && defined(__APPLE__))
#define PLS_IMPL_CACHE_LINE 128
#else
#define PLS_IMPL_CACHE_LINE 64
#endif

/* So do these, since code that was built with different backends may share a lock. */
#ifdef PLS_BACKEND_MODEL
#elif defined(__x86_64__) || defined(__i386__)
#define PLS_IMPL_ADDS_MAY_SPLIT 1
#endif

/* Sets `pointer` to an address that no other living thread gets, where one instruction does it. */
#if !defined(__GNUC__) || !defined(__linux__) || defined(PLS_BACKEND_MODEL)
#elif defined(__x86_64__)
#define PLS_IMPL_THREAD_POINTER(pointer) __asm__("mov {%%fs:0, %0|%0, fs:0}" : "=r"(pointer))
#elif defined(__aarch64__)
#define PLS_IMPL_THREAD_POINTER(pointer) ((pointer) = __builtin_thread_pointer())
#endif

#if UINTPTR_MAX > UINT32_MAX
#define PLS_IMPL_NATIVE_WORD u64
#else
#define PLS_IMPL_NATIVE_WORD u32
#endif

#ifndef PLS_IMPL_PREFETCH_TO_WRITE
#define PLS_IMPL_PREFETCH_TO_WRITE(address) ((void)(address))
#endif

#ifndef PLS_IMPL_ANNOUNCE
#define PLS_IMPL_ANNOUNCE(label) ((void)(label))
#endif

#endif
