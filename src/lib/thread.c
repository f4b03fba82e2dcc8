#include <plsync/impl/thread.h>

#include "os/os.h"

void *pls_impl_thread_handle(void)
{
#ifdef PLS_IMPL_THREAD_POINTER
    return pls_impl_this_thread();
#else
    return pls_impl_os_thread();
#endif
}
