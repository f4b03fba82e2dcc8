#include "run/recorder/threads.h"

#include "run/interpose/next.h"
#include "run/interpose/process.h"
#include "support/hash.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* So that a new thread's first stacks are whole. They cost about as much as its creation. */
#define FREE_UNWINDS 4

static const _Atomic uint32_t no_process = 1;
_Thread_local struct threads_self threads_self = {.process_now = &no_process};

static void *_Atomic process_page;

/* The path holds plsync-run's process id, which may since have passed to another process. */
static record_t *map_record(const char *setting)
{
    char path[64] = {0};
    char target[128] = {0};
    const char *name = strchr(setting, ' ');
    if (!name || (size_t)(name - setting) >= sizeof path)
        return NULL;
    memcpy(path, setting, (size_t)(name - setting));
    if (readlink(path, target, sizeof target - 1) < 0 || !strstr(target, name + 1))
        return NULL;
    /* open() and close() are cancellation points, which a lock call must not be. */
    int file = (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return NULL;
    void *memory = mmap(NULL, sizeof(record_t), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    syscall(SYS_close, file);
    if (memory == MAP_FAILED)
        return NULL;
    madvise(memory, sizeof(record_t), MADV_DONTDUMP);
    return memory;
}

/* Runs in the constructor at the latest, so before there is a second thread. */
static void attach(void)
{
    static bool tried;
    if (tried || !environ)
        return;
    tried = true;
    int error = errno;
    const char *setting = getenv(RECORD_VARIABLE);
    record = setting ? map_record(setting) : NULL;
    errno = error;
}

static bool is_reusable(uint32_t number)
{
    /* plsync-run first accounts for what the thread left unfinished. */
    const record_thread_t *thread = &record->threads[number];
    return record_thread_has_ended(number) && !thread->waiting.object && !thread->held_count;
}

static uint32_t claim_number(void)
{
    for (uint32_t number = 1; number <= record->thread_count; number++)
        if (is_reusable(number) && NEXT(mutex_trylock)(&record->owners[number]) == EOWNERDEAD)
            return number;
    uint32_t number = record_draw(&record->thread_count, RECORD_THREADS);
    if (number) {
        pthread_mutexattr_t robust;
        pthread_mutexattr_init(&robust);
        pthread_mutexattr_setrobust(&robust, PTHREAD_MUTEX_ROBUST);
        NEXT(mutex_init)(&record->owners[number], &robust);
        NEXT(mutex_lock)(&record->owners[number]);
    }
    return number;
}

record_thread_t *threads_enrol(void)
{
    attach();
    if (!record)
        return NULL;
    _Atomic uint32_t *process = process_map_once(&process_page, 1, PROCESS_WIPED_ON_FORK);
    uint32_t none = 0;
    if (*process == 0)
        atomic_compare_exchange_strong(process, &none, ++record->processes);
    threads_self = (struct threads_self){NULL, process, *process};

    uint32_t seed = ++record->threads_seen;
    uint32_t number = claim_number();
    if (!number) {
        record->threads_dropped++;
        return NULL;
    }
    record_thread_t *thread = &record->threads[number];
    if (thread->process && thread->process != *process) {
        memset(thread->cache.callers, 0, sizeof thread->cache.callers);
        memset(thread->cache.single_frames, 0, sizeof thread->cache.single_frames);
    }
    thread->number = number;
    thread->process = *process;
    thread->untracked = 0;
    thread->free_unwinds = FREE_UNWINDS;
    thread->random = hash_word(seed);
    return threads_self.thread = thread;
}

/* A process that takes no lock is counted too: plsync-run can tell that the library was loaded. */
__attribute__((constructor)) static void enrol_first_thread(void)
{
    this_thread();
}
