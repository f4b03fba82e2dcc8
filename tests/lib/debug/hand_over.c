/*
 * Passes plain data between two threads through the primitive that the argument names, by its slow
 * path and its fast one. A race detector must find a race only where the name starts with "racy".
 * With no argument it lists the names.
 */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <plsync/plsync.h>

enum {
    ROUNDS = 20,
    READS_THAT_BIAS = 300
};

static volatile int data;
static pls_mutex_t mutex;
static pls_recursive_mutex_t recursive;
static pls_priority_mutex_t urgent;
static pls_cond_t cond;
static int turn;
static pls_rwlock_t lock;
static pls_barrier_t barrier;
static pls_semaphore_t turns[2];
static pls_once_t onces[ROUNDS];
static pls_anderson_t anderson;
static pls_anderson_slot_t ring[2];
static pls_sense_barrier_t spin_barrier;
static volatile int results[ROUNDS];

/* Long enough for the other thread to fall asleep. */
static void dawdle(int round)
{
    if (round % 2 == 0)
        usleep(500);
}

/* Some sections outlast the other thread's patience, so that it is handed the mutex. */
static void use_mutex(int id, int round)
{
    if (id == 0)
        pls_mutex_lock(&mutex);
    else if (!pls_mutex_trylock(&mutex) && !pls_mutex_lock_until(&mutex, pls_deadline_in(2000000)))
        return;
    data++;
    for (int i = 0; i < round / 4; i++)
        dawdle(round);
    pls_mutex_unlock(&mutex);
}

static void write_after_unlock(int id, int round)
{
    use_mutex(id, round);
    dawdle(round);
    data++;
    dawdle(round);
}

static void use_recursive_mutex(int id, int round)
{
    (void)id;
    pls_recursive_mutex_lock(&recursive);
    pls_recursive_mutex_lock(&recursive);
    pls_recursive_mutex_unlock(&recursive);
    data++;
    dawdle(round);
    pls_recursive_mutex_unlock(&recursive);
}

static void use_priority_mutex(int id, int round)
{
    (void)id;
    pls_priority_mutex_lock(&urgent);
    data++;
    dawdle(round);
    pls_priority_mutex_unlock(&urgent);
}

static void change_holds(int id, int round)
{
    (void)id;
    pls_rwlock_write_lock(&lock);
    int written = ++data;
    pls_rwlock_downgrade(&lock);
    dawdle(round);
    if (data == written && pls_rwlock_try_upgrade(&lock)) {
        data++;
        pls_rwlock_write_unlock(&lock);
    } else {
        pls_rwlock_read_unlock(&lock);
    }
}

static void use_cond(int id, int round)
{
    pls_mutex_lock(&mutex);
    while (turn != id)
        pls_cond_wait_until(&cond, &mutex, pls_deadline_in(round < 10 ? UINT64_MAX : 100000));
    pls_mutex_unlock(&mutex);
    data++;
    dawdle(round);
    pls_mutex_lock(&mutex);
    turn = 1 - id;
    pls_mutex_unlock(&mutex);
    pls_cond_signal(&cond);
}

static void write_after_signal(int id, int round)
{
    use_cond(id, round);
    dawdle(round);
    data++;
}

static void use_rwlock(int id, int round)
{
    for (int i = 0; i < READS_THAT_BIAS; i++) {
        PLS_READ_GUARD(&lock);
        (void)data;
    }
    if (id == 0)
        pls_rwlock_write_lock(&lock);
    else if (!pls_rwlock_write_lock_until(&lock, pls_deadline_in(100000)))
        return;
    data++;
    dawdle(round);
    pls_rwlock_write_unlock(&lock);
}

static void write_under_read_lock(int id, int round)
{
    (void)id;
    PLS_READ_GUARD(&lock);
    data++;
    dawdle(round);
}

static void use_barrier(int id, int round)
{
    if (id == round / 2 % 2) {
        dawdle(round);
        data++;
    }
    pls_barrier_wait(&barrier);
}

static void write_in_one_round(int id, int round)
{
    (void)id;
    data++;
    dawdle(round);
    pls_barrier_wait(&barrier);
}

static void use_semaphores(int id, int round)
{
    pls_semaphore_wait(&turns[id]);
    data++;
    dawdle(round);
    pls_semaphore_post(&turns[1 - id]);
}

static void write_after_post(int id, int round)
{
    pls_semaphore_wait(&turns[id]);
    pls_semaphore_post(&turns[1 - id]);
    dawdle(round);
    data++;
    dawdle(round);
}

static void compute(void *round)
{
    dawdle(*(int *)round);
    results[*(int *)round] = 1;
}

static void use_once(int id, int round)
{
    (void)id;
    pls_once(&onces[round], compute, &round);
    (void)results[round];
}

static void *send_signal(void *thread)
{
    usleep(20000);
    pthread_kill(*(pthread_t *)thread, SIGPROF);
    return NULL;
}

static void post_on_signal(int number)
{
    (void)number;
    pls_semaphore_post(&turns[1]);
}

/* The handler runs in a thread that is asleep in the library, and alone can wake it. */
static void use_signal_handler(int id, int round)
{
    if (id == 1 || round > 1)
        return;
    struct sigaction action = {.sa_handler = post_on_signal, .sa_flags = round * SA_RESTART};
    sigaction(SIGPROF, &action, NULL);
    pthread_t sender;
    pthread_t self = pthread_self();
    pthread_create(&sender, NULL, send_signal, &self);
    pls_semaphore_wait(&turns[1]);
    pthread_join(sender, NULL);
}

#define USE_SPIN_LOCK(name)              \
    do {                                 \
        static pls_##name##_t spin_lock; \
        static volatile int count;       \
        PLS_GUARD(&spin_lock);           \
        count++;                         \
        dawdle(round);                   \
    } while (0)

static void use_spin_locks(int id, int round)
{
    (void)id;
    USE_SPIN_LOCK(tas);
    USE_SPIN_LOCK(ttas);
    USE_SPIN_LOCK(ticket);
    USE_SPIN_LOCK(spinlock);
    USE_SPIN_LOCK(mcs);
    USE_SPIN_LOCK(hemlock);
    USE_SPIN_LOCK(reciprocating);
    USE_SPIN_LOCK(cna);
}

static void use_array_locks(int id, int round)
{
    static pls_clh_t clh;
    static pls_clh_member_t members[2];
    {
        PLS_CLH_GUARD(&clh, &members[id]);
        results[0]++;
        dawdle(round);
    }
    PLS_GUARD(&anderson);
    data++;
    dawdle(round);
}

static void use_different_spin_locks(int id, int round)
{
    static pls_ticket_t locks[2];
    PLS_GUARD(&locks[id]);
    data++;
    dawdle(round);
}

static void use_spin_barrier(int id, int round)
{
    if (id == round / 2 % 2) {
        dawdle(round);
        data++;
    }
    pls_sense_barrier_wait(&spin_barrier);
}

static void use_seqlock(int id, int round)
{
    static pls_seqlock_t seqlock;
    static char shared[11];
    char copy[sizeof shared] = {0};
    if (id == 0)
        pls_seqlock_write(&seqlock, shared, copy, sizeof copy);
    else
        pls_seqlock_read(&seqlock, copy, shared, sizeof copy);
    dawdle(round);
}

static pls_stm_word_t whose_turn;

static void await_turn(pls_stm_tx_t *tx, void *id)
{
    if (pls_stm_read(tx, &whose_turn) != *(int *)id)
        pls_stm_cancel(tx);
}

static void give_turn(pls_stm_tx_t *tx, void *id)
{
    pls_stm_write(tx, &whose_turn, 1 - *(int *)id);
}

static void use_transactions(int id, int round)
{
    static pls_stm_t stm;
    while (pls_stm_run(&stm, await_turn, &id) != 0)
        usleep(100);
    data++;
    dawdle(round);
    pls_stm_run(&stm, give_turn, &id);
}

static const struct scenario {
    const char *name;
    void (*step)(int id, int round);
} scenarios[] = {
    {"mutex", use_mutex},
    {"racy-mutex", write_after_unlock},
    {"recursive", use_recursive_mutex},
    {"priority", use_priority_mutex},
    {"holds", change_holds},
    {"cond", use_cond},
    {"racy-cond", write_after_signal},
    {"rwlock", use_rwlock},
    {"racy-rwlock", write_under_read_lock},
    {"barrier", use_barrier},
    {"racy-barrier", write_in_one_round},
    {"semaphore", use_semaphores},
    {"racy-semaphore", write_after_post},
    {"once", use_once},
    {"signal-handler", use_signal_handler},
    {"spin-locks", use_spin_locks},
    {"array-locks", use_array_locks},
    {"racy-spin-locks", use_different_spin_locks},
    {"spin-barrier", use_spin_barrier},
    {"seqlock", use_seqlock},
    {"transactions", use_transactions},
};

static const struct scenario *chosen;

static void *play(void *second)
{
    for (int round = 0; round < ROUNDS; round++)
        chosen->step(second != NULL, round);
    return NULL;
}

int main(int argc, char **argv)
{
    for (size_t i = 0; i < sizeof scenarios / sizeof *scenarios; i++) {
        if (argc < 2)
            puts(scenarios[i].name);
        else if (strcmp(argv[1], scenarios[i].name) == 0)
            chosen = &scenarios[i];
    }
    if (chosen == NULL)
        return 2;
    alarm(60); /* The watchdog. */
    pls_barrier_init(&barrier, 2);
    pls_sense_barrier_init(&spin_barrier, 2);
    pls_anderson_init(&anderson, ring, 2);
    pls_semaphore_post(&turns[0]);
    pthread_t other;
    pthread_create(&other, NULL, play, &barrier);
    play(NULL);
    return pthread_join(other, NULL);
}
