// Programs whose profiles are known. The argument picks one.
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <pthread.h>
#include <string>
#include <thread>
#include <threads.h>
#include <unistd.h>
#include <vector>

#define APART __attribute__((noinline))

namespace shop
{
struct {
    int total;
    std::mutex guard;
} till;
std::mutex quiet, shelves[100];
std::condition_variable opened;
std::atomic<int> stage;

void await_stage(int wanted)
{
    while (stage < wanted)
        usleep(100);
}

APART void count_slowly()
{
    std::lock_guard<std::mutex> hold(till.guard);
    stage = 1;
    await_stage(2);
    usleep(100000);
}

APART void pay()
{
    await_stage(1);
    stage = 2;
    std::lock_guard<std::mutex> hold(till.guard);
    till.total++;
}

void one_hot_lock()
{
    std::thread counter(count_slowly), payer(pay);
    for (int i = 0; i < 1000; i++) {
        std::lock_guard<std::mutex> shelf(shelves[i % 100]);
    }
    std::unique_lock<std::mutex> hold(quiet);
    opened.wait_for(hold, std::chrono::milliseconds(150));
    counter.join();
    payer.join();
}

APART void till_then_quiet()
{
    std::lock_guard<std::mutex> first(till.guard), second(quiet);
}

APART void quiet_then_till()
{
    std::lock_guard<std::mutex> first(quiet), second(till.guard);
}

// It stays stuck, with one thread behind another, until `end` ends it.
void get_stuck(void (*end)())
{
    std::thread([] {
        till.guard.lock();
        stage = 1;
        pause();
    }).detach();
    std::thread(pay).detach();
    await_stage(2);
    usleep(100000);
    end();
}
} // namespace shop

template <typename Body> static void in_threads(size_t count, Body body)
{
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (size_t i = 0; i < count; i++)
        threads.emplace_back(body);
    for (auto &thread : threads)
        thread.join();
}

APART static void fill_table()
{
    std::vector<pthread_mutex_t> buckets(1000000);
    for (auto &bucket : buckets)
        pthread_mutex_init(&bucket, nullptr);
    for (auto &bucket : buckets) {
        pthread_mutex_lock(&bucket);
        pthread_mutex_unlock(&bucket);
    }
}

static mtx_t c11_lock;

static void crowd(size_t threads, int rounds)
{
    pthread_barrier_t all_here;
    pthread_barrier_init(&all_here, nullptr, static_cast<unsigned>(threads));
    mtx_init(&c11_lock, mtx_plain);
    in_threads(threads, [&] {
        pthread_barrier_wait(&all_here);
        for (int i = 0; i < rounds; i++) {
            mtx_lock(&c11_lock);
            if (i % 100 == 0)
                usleep(10);
            mtx_unlock(&c11_lock);
        }
    });
}

int main(int argc, char **argv)
{
    std::string name = argc > 1 ? argv[1] : "";
    if (name == "hot")
        shop::one_hot_lock();
    if (name == "cycle" || name == "ordered")
        shop::till_then_quiet();
    if (name == "cycle")
        shop::quiet_then_till();
    if (name == "million")
        fill_table();
    if (name == "busy")
        crowd(4, 5000);
    if (name == "thousand")
        crowd(1000, 3);
    if (name == "killed")
        shop::get_stuck([] { raise(SIGKILL); });
    if (name == "_exit")
        shop::get_stuck([] { _exit(7); });
    if (name == "stuck")
        shop::get_stuck([] {
            puts("stuck");
            fflush(stdout);
            pause();
        });
    return 0;
}
