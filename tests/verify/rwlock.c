/*
 * Threads in the roles that ROLES lists share an rwlock. A failure of exclusion is a data race, and
 * a lost wake-up is a hang.
 *
 * READS is how many reads come first: after 1 the next reader puts its row to use, and after 2
 * the row is in use. All threads share one slot. WRITES writes follow; the second retires the row.
 *
 * With INSIDE, main() is a reader that is already in when the others start. With HELD it stays in,
 * so a writer can only time out, and must then let the readers on. With WRITING it is a writer.
 */
#include <assert.h>
#include <pthread.h>

#include <plsync/rwlock.h>

#ifndef ROLES
#define ROLES reader, writer
#endif
#ifndef WRITES
#define WRITES 0
#endif
#ifndef READS
#define READS 0
#endif

static pls_rwlock_t lock;
static volatile int data;

void *reader(void *unused);
void *writer(void *unused);
void *twice_writer(void *unused);
void *twice_reader(void *unused);
void *polite_writer(void *unused);
void *trying_reader(void *unused);
void *trying_writer(void *unused);
void *upgrader(void *unused);
void *downgrader(void *unused);
void *timed_reader(void *unused);
void *timed_writer(void *unused);

static void *finish_read(bool taken) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (taken) {
        assert(data >= 0);
        pls_rwlock_read_unlock(&lock);
    }
    return NULL;
}

static void *finish_write(bool taken) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (taken) {
        data++;
        pls_rwlock_write_unlock(&lock);
    }
    return NULL;
}

#define ROLE(name, finish, attempt)                        \
    void *name(void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS \
    {                                                      \
        (void)unused;                                      \
        return finish(attempt);                            \
    }

ROLE(reader, finish_read, (pls_rwlock_read_lock(&lock), true))
ROLE(writer, finish_write, (pls_rwlock_write_lock(&lock), true))
ROLE(polite_writer, finish_write, pls_impl_rwlock_write_after_readers(&lock.impl, UINT64_MAX))
ROLE(trying_reader, finish_read, pls_rwlock_read_trylock(&lock))
ROLE(trying_writer, finish_write, pls_rwlock_write_trylock(&lock))
ROLE(timed_reader, finish_read, pls_rwlock_read_lock_until(&lock, pls_deadline_in(1000)))
ROLE(timed_writer, finish_write, pls_rwlock_write_lock_until(&lock, pls_deadline_in(1000)))

void *twice_reader(void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_rwlock_read_lock(&lock);
    reader(unused);
    return finish_read(true);
}

void *twice_writer(void *unused)
{
    writer(unused);
    return writer(unused);
}

void *upgrader(void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)unused;
    pls_rwlock_read_lock(&lock);
    int before = data;
    if (!pls_rwlock_try_upgrade(&lock))
        return finish_read(true);
    assert(data == before);
    return finish_write(true);
}

void *downgrader(void *unused) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)unused;
    pls_rwlock_write_lock(&lock);
    int written = ++data;
    pls_rwlock_downgrade(&lock);
    assert(data == written);
    return finish_read(true);
}

int main(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    static void *(*const roles[])(void *) = {ROLES};
    enum {
        THREADS = sizeof roles / sizeof *roles
    };
    for (int i = 0; i < READS; i++)
        reader(NULL);
    for (int i = 0; i < WRITES; i++)
        writer(NULL);
#ifdef WRITING
    pls_rwlock_write_lock(&lock);
#elif defined(HELD) || defined(INSIDE)
    pls_rwlock_read_lock(&lock);
#endif
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, roles[i], NULL);
#ifdef WRITING
    finish_write(true);
#elif defined(INSIDE)
    finish_read(true);
#endif
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
#ifdef HELD
    finish_read(true);
#endif
    /* No token and no promise is left behind. */
    assert(pls_rwlock_write_trylock(&lock));
    return 0;
}
