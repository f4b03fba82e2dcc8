/* Two threads each lock twice. The inner unlock lets nobody in. */
#include <assert.h>
#include <pthread.h>

#include <plsync/recursive_mutex.h>

static pls_recursive_mutex_t mutex;
static int sections;

static void *nest(void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_recursive_mutex_lock(&mutex);
    assert(pls_recursive_mutex_trylock(&mutex));
    pls_recursive_mutex_unlock(&mutex);
    sections++;
    pls_recursive_mutex_unlock(&mutex);
    return unused;
}

int main(void)
{
    pthread_t other;
    pthread_create(&other, NULL, nest, NULL);
    nest(NULL);
    pthread_join(other, NULL);
    assert(sections == 2);
    return 0;
}
