#include "stm_nesting.h"

#include <errno.h>
#include <stdlib.h>

#include "os/os.h"

struct thread_list {
    pls_atomic_ptr newest;
    pls_impl_atomic_word_t last_serial;
};

/* The list that this copy gives to new domains. */
static pls_atomic_ptr own_list;

static struct thread_list *list_of_this_copy(void)
{
    void *list = pls_load(&own_list, PLS_SYNC);
    if (list != NULL)
        return list;
    void *fresh = calloc(1, sizeof(struct thread_list));
    if (pls_cas(&own_list, &list, fresh, PLS_SYNC))
        return fresh;
    free(fresh);
    return list;
}

static struct thread_list *list_of(pls_stm_t *stm)
{
    void *none = NULL;
    if (pls_load(&stm->threads, PLS_SYNC) == NULL)
        pls_cas(&stm->threads, &none, list_of_this_copy(), PLS_SYNC); /* NOLINT(*.Malloc) */
    /* NOLINTNEXTLINE(*.Malloc): own_list keeps it. */
    struct thread_list *list = pls_load(&stm->threads, PLS_SYNC);
    while (list != NULL && pls_load(&stm->serial, PLS_SYNC) == 0) {
        pls_impl_word_t unset = 0;
        pls_cas(&stm->serial, &unset, pls_fetch_add(&list->last_serial, 1, PLS_SYNC) + 1, PLS_SYNC);
    }
    return list;
}

/* A thread takes over the record of an ended one with its identity, so the list stays short. */
static struct stm_thread *record_in(struct thread_list *list)
{
    void *identity = pls_impl_os_thread();
    void *newest = pls_load(&list->newest, PLS_SYNC);
    struct stm_thread *record = newest;
    while (record != NULL && record->identity != identity)
        record = record->next;
    if (record != NULL)
        return record;

    record = calloc(1, sizeof *record);
    if (record == NULL)
        return NULL;
    record->identity = identity;
    record->list = list;
    do
        record->next = newest;
    while (!pls_cas(&list->newest, &newest, record, PLS_SYNC));
    return record;
}

struct stm_thread *pls_impl_stm_find_thread(pls_stm_t *stm)
{
    int saved_errno = errno;
    struct thread_list *list = list_of(stm);
    struct stm_thread *record = list != NULL ? record_in(list) : NULL;
    errno = saved_errno;
    return record;
}
