/* Threads and time for tests. None of it needs CMocka. */
#ifndef TESTS_SUPPORT_THREADS_H
#define TESTS_SUPPORT_THREADS_H

#include <pthread.h>
#include <stdint.h>

/* Prints the message and aborts: the test could not be set up, or has hung. */
_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));

pthread_t start_thread(void *(*body)(void *), void *argument);
void join_thread(pthread_t thread);

/* Runs `body` in `count` threads, with ids from 0, once all exist. Returns when all have ended. */
void run_threads(unsigned count, void (*body)(void *context, unsigned id), void *context);

/* Monotonic time. */
uint64_t now_microseconds(void);
void sleep_microseconds(uint64_t microseconds);

/* Aborts the process, naming `test`, unless it is called again in time. Null stops the clock. */
void watchdog_watch(const char *test);

#endif
