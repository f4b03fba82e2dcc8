/*
 * Read by the compiler before each of a subject's files. It routes to the runtime what
 * -fsanitize=thread would leave unseen. It includes nothing, so feature macros still work.
 */
#ifndef RUNTIME_COMPILE_PRELUDE_H
#define RUNTIME_COMPILE_PRELUDE_H
#pragma GCC system_header

#ifdef __cplusplus
extern "C" {
#define PLS_IMPL_MODEL_BOOL bool
#define PLS_IMPL_MODEL_AUTO auto
#else
#define PLS_IMPL_MODEL_BOOL _Bool
#define PLS_IMPL_MODEL_AUTO __auto_type
#endif
void *pls_impl_model_memmove(void *to, const void *from, __SIZE_TYPE__ size);
void *pls_impl_model_memset(void *to, int byte, __SIZE_TYPE__ size);
int pls_impl_model_memcmp(const void *left, const void *right, __SIZE_TYPE__ size);
void pls_impl_model_pause(void);
void pls_impl_model_weak(PLS_IMPL_MODEL_BOOL weak);
PLS_IMPL_MODEL_BOOL pls_impl_model_unless_spurious(PLS_IMPL_MODEL_BOOL succeeded);
void pls_impl_model_fence_update(void);
#ifdef __cplusplus
}
#endif

/* No function can opt out of the hooks. */
#undef __SANITIZE_THREAD__
#define no_sanitize(...) __unused__
#define __no_sanitize__(...) __unused__
#define no_sanitize_thread __unused__
#define __no_sanitize_thread__ __unused__
#define disable_sanitizer_instrumentation __unused__
#define __disable_sanitizer_instrumentation__ __unused__

/* These are full barriers, but the hooks are told only that they are seq_cst. */
#define PLS_IMPL_MODEL_FULL(operation)                   \
    __extension__({                                      \
        pls_impl_model_fence_update();                   \
        PLS_IMPL_MODEL_AUTO pls_impl_result = operation; \
        pls_impl_model_fence_update();                   \
        pls_impl_result;                                 \
    })
#define __sync_fetch_and_add(...) PLS_IMPL_MODEL_FULL(__sync_fetch_and_add(__VA_ARGS__))
#define __sync_fetch_and_sub(...) PLS_IMPL_MODEL_FULL(__sync_fetch_and_sub(__VA_ARGS__))
#define __sync_fetch_and_or(...) PLS_IMPL_MODEL_FULL(__sync_fetch_and_or(__VA_ARGS__))
#define __sync_fetch_and_and(...) PLS_IMPL_MODEL_FULL(__sync_fetch_and_and(__VA_ARGS__))
#define __sync_fetch_and_xor(...) PLS_IMPL_MODEL_FULL(__sync_fetch_and_xor(__VA_ARGS__))
#define __sync_fetch_and_nand(...) PLS_IMPL_MODEL_FULL(__sync_fetch_and_nand(__VA_ARGS__))
#define __sync_add_and_fetch(...) PLS_IMPL_MODEL_FULL(__sync_add_and_fetch(__VA_ARGS__))
#define __sync_sub_and_fetch(...) PLS_IMPL_MODEL_FULL(__sync_sub_and_fetch(__VA_ARGS__))
#define __sync_or_and_fetch(...) PLS_IMPL_MODEL_FULL(__sync_or_and_fetch(__VA_ARGS__))
#define __sync_and_and_fetch(...) PLS_IMPL_MODEL_FULL(__sync_and_and_fetch(__VA_ARGS__))
#define __sync_xor_and_fetch(...) PLS_IMPL_MODEL_FULL(__sync_xor_and_fetch(__VA_ARGS__))
#define __sync_nand_and_fetch(...) PLS_IMPL_MODEL_FULL(__sync_nand_and_fetch(__VA_ARGS__))
#define __sync_bool_compare_and_swap(...) \
    PLS_IMPL_MODEL_FULL(__sync_bool_compare_and_swap(__VA_ARGS__))
#define __sync_val_compare_and_swap(...) \
    PLS_IMPL_MODEL_FULL(__sync_val_compare_and_swap(__VA_ARGS__))

/* GCC expands these after it has placed its hooks. */
#ifndef __clang__
#define __builtin_memcpy pls_impl_model_memmove
#define __builtin_memmove pls_impl_model_memmove
#define __builtin_memset pls_impl_model_memset
#define __builtin_memcmp pls_impl_model_memcmp
#endif

#define __builtin_ia32_pause pls_impl_model_pause
#define __builtin_ia32_mfence() __atomic_thread_fence(__ATOMIC_SEQ_CST)

/* Only this model asks the runtime where a thread's data is. */
#define tls_model(model) tls_model("global-dynamic")

#ifdef __clang__
#define _mm_pause pls_impl_model_pause

/*
 * Clang's hook takes an equal value for success, so it cannot fail a weak compare-and-swap
 * spuriously. The runtime is told before the operation, and asked after it.
 */
#define PLS_IMPL_MODEL_WEAK(weak, operation) \
    (pls_impl_model_weak(weak), pls_impl_model_unless_spurious(operation))
#define __c11_atomic_compare_exchange_weak(...) \
    PLS_IMPL_MODEL_WEAK(1, __c11_atomic_compare_exchange_weak(__VA_ARGS__))
#define __atomic_compare_exchange_n(object, expected, value, weak, ...) \
    PLS_IMPL_MODEL_WEAK(weak,                                           \
                        __atomic_compare_exchange_n(object, expected, value, weak, __VA_ARGS__))
#endif

#endif
