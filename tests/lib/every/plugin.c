#include "plugin.h"

#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
    plugin_act_t plugin_act;

bool plugin_act(struct shared *shared, enum action action) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    switch (action) {
    case LOCK:
        pls_mutex_lock(&shared->mutex);
        break;
    case AWAIT_OPENING:
        pls_mutex_lock(&shared->mutex);
        while (!shared->is_open)
            pls_cond_wait(&shared->cond, &shared->mutex);
        pls_mutex_unlock(&shared->mutex);
        break;
    case OPEN:
        shared->is_open = true;
        pls_cond_signal(&shared->cond);
        break;
    case UNLOCK:
        pls_mutex_unlock(&shared->mutex);
        break;
    case TRY_RECURSIVE:
        return pls_recursive_mutex_trylock(&shared->recursive);
    case UNLOCK_RECURSIVE:
        pls_recursive_mutex_unlock(&shared->recursive);
        break;
    case READ_IN_SLOT:
        for (int i = 0; i < 64; i++) {
            pls_rwlock_read_lock(&shared->lock);
            pls_rwlock_read_unlock(&shared->lock);
        }
        pls_rwlock_read_lock(&shared->lock);
        break;
    case STOP_READING:
        pls_rwlock_read_unlock(&shared->lock);
        break;
    case TRY_WRITING:
        return pls_rwlock_write_trylock(&shared->lock);
    case WRITE:
        pls_rwlock_write_lock(&shared->lock);
        pls_rwlock_write_unlock(&shared->lock);
        break;
    }
    return true;
}

/* A copy is ready before any constructor has run. */
__attribute__((constructor(101))) static void use_early(void)
{
    static struct shared early;
    plugin_act(&early, READ_IN_SLOT);
    plugin_act(&early, STOP_READING);
    plugin_act(&early, WRITE);
}
