/* A user's program: it needs the headers, the library and threads. */
#include <pthread.h>
#include <stdio.h>

#include <plsync/plsync.h>

_Static_assert(PLS_VERSION_MAJOR > 0 || PLS_VERSION_MINOR >= 2, "too old");

static pls_ticket_t spinning;
static pls_mutex_t sleeping;
static long total;

static void *count(void *result)
{
    for (int i = 0; i < 100000; i++) {
        pls_mutex_lock(&sleeping);
        total++;
        pls_mutex_unlock(&sleeping);
    }
    return result;
}

int main(void)
{
    pthread_t other;
    pls_ticket_lock(&spinning);
    pthread_create(&other, NULL, count, NULL);
    count(NULL);
    pthread_join(other, NULL);
    pls_ticket_unlock(&spinning);
    puts(PLS_BACKEND_NAME);
    return total != 200000;
}
