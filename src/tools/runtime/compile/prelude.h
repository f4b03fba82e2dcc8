/*
 * Read by the compiler before each of a subject's files. It routes to the runtime what
 * -fsanitize=thread would leave unseen. It includes nothing, so feature macros still work.
 */
#ifndef RUNTIME_COMPILE_PRELUDE_H
#define RUNTIME_COMPILE_PRELUDE_H
#pragma GCC system_header

void *pls_impl_model_memmove(void *to, const void *from, __SIZE_TYPE__ size);
void *pls_impl_model_memset(void *to, int byte, __SIZE_TYPE__ size);
int pls_impl_model_memcmp(const void *left, const void *right, __SIZE_TYPE__ size);
void pls_impl_model_pause(void);
void pls_impl_model_weak(_Bool weak);
_Bool pls_impl_model_unless_spurious(_Bool succeeded);

/* GCC expands these after it has placed its hooks. */
#define __builtin_memcpy pls_impl_model_memmove
#define __builtin_memmove pls_impl_model_memmove
#define __builtin_memset pls_impl_model_memset
#define __builtin_memcmp pls_impl_model_memcmp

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
