/* One thread hands plain data to another, which waits for it in one of many ways. */
#include "common.h"

#include <string.h>

static atomic_int ready;
int plain_ready, rounds;
static char text[20];
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

static void send(void)
{
    memcpy(text, "a message", sizeof "a message");
#if defined(PLAIN_FLAG)
    plain_ready = 1;
#elif defined(CONDITION) || defined(POLLS)
    pthread_mutex_lock(&mutex);
#ifndef NEVER_READY
    plain_ready = 1;
#endif
    pthread_mutex_unlock(&mutex);
#ifndef SILENT
    pthread_cond_signal(&changed);
#endif
#elif defined(RELEASE_SEQUENCE)
    STORE(&ready, -1, RELEASE);
    ADD(&ready, 2, RELAXED);
#elif !defined(SILENT)
    STORE(&ready, 1, RELEASE);
#endif
}

static void receive(void)
{
#if defined(PLAIN_FLAG)
    while (!plain_ready) {
    }
#elif defined(CONDITION)
    pthread_mutex_lock(&mutex);
    CONDITION(!plain_ready)
    pthread_cond_wait(&changed, &mutex);
    pthread_mutex_unlock(&mutex);
#elif defined(POLLS)
    for (int seen = 0; !seen;) {
        pthread_mutex_lock(&mutex);
        seen = plain_ready;
        pthread_mutex_unlock(&mutex);
    }
#else
    while (LOAD(&ready, ACQUIRE) != 1) {
#ifdef MOST_ROUNDS
        rounds++;
#endif
    }
#endif
    assert(text[2] == 'm');
}

static void work(int me)
{
    if (me == 0)
        receive();
    else
        send();
}

int main(void)
{
    run_threads();
#ifdef MOST_ROUNDS
    assert(rounds <= MOST_ROUNDS);
#endif
    return 0;
}
