#include "run/interpose/next.h"

#include "run/interpose/process.h"

#include <dlfcn.h>

_Atomic next_function_t next_functions[NEXT_COUNT];

next_function_t next_look_up(enum next_call call)
{
#define NEXT_SYMBOL(name, version) {"pthread_" #name, version},
    static const struct {
        char name[32], version[16];
    } symbols[] = {NEXT_CALLS(NEXT_SYMBOL)};

    union {
        void *address;
        next_function_t function;
    } found = {dlvsym(RTLD_NEXT, symbols[call].name, symbols[call].version)};
    if (!found.address)
        process_abort("plsync's library must come before libc in the order of linking");
    atomic_store_explicit(&next_functions[call], found.function, memory_order_relaxed);
    return found.function;
}

/* Later on, dlvsym() could wait for a thread that is in dlopen() and waits for this one. */
__attribute__((constructor)) static void look_up_all(void)
{
    for (enum next_call call = 0; call < NEXT_COUNT; call++)
        next_function(call);
}
