/* The C++ classes with the standard library's guards. It is C++11, and uses more where it can. */
#include <plsync/plsync.hpp>

#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <thread>
#include <type_traits>
#include <unistd.h>
#include <vector>
#if __cplusplus >= 201402L
#include <shared_mutex>
#endif

#define CHECK(condition) check(condition, __LINE__, __PRETTY_FUNCTION__)

namespace
{

using std::chrono::milliseconds;
using std::chrono::steady_clock;
using std::chrono::system_clock;

void check(bool holds, int line, const char *function)
{
    if (!holds) {
        std::fprintf(stderr, "line %d failed in %s\n", line, function);
        std::abort();
    }
}

template <class Body> void in_another_thread(Body body)
{
    std::thread(body).join();
}

template <class Lock> void excludes()
{
    static_assert(!std::is_copy_constructible<Lock>::value, "a lock stays where it is");
    Lock lock;
    int total = 0;
    auto add = [&] {
        for (int i = 0; i < 300; i++) {
            std::lock_guard<Lock> guard(lock);
            total++;
        }
        pls::guard<Lock> guard(lock);
        total++;
    };
    std::thread first(add);
    std::thread second(add);
    add();
    first.join();
    second.join();
    CHECK(total == 903);
}

/* More than a thread has nodes for, and not released in reverse. */
template <class Lock> void many_can_be_held()
{
    std::vector<Lock> locks(20);
    std::vector<std::unique_lock<Lock>> holds;
    holds.reserve(locks.size());
    for (Lock &lock : locks)
        holds.emplace_back(lock);
    for (size_t i = 0; i < locks.size(); i++) {
        in_another_thread([&] { CHECK(!std::unique_lock<Lock>(locks[i], std::try_to_lock)); });
        holds[i].unlock();
        CHECK(holds[i].try_lock());
        holds[i].unlock();
    }
}

template <class Lock> void is_lockable()
{
    excludes<Lock>();
    many_can_be_held<Lock>();
}

/* `Hold` is a standard guard, which another thread's exclusive hold keeps out. */
template <class Hold> void keeps_time()
{
    using Lock = typename Hold::mutex_type;
    Lock lock;
    std::unique_lock<Lock> held(lock);
    in_another_thread([&] {
        steady_clock::time_point start = steady_clock::now();
        CHECK(!Hold(lock, milliseconds(5)));
        CHECK(!Hold(lock, system_clock::now() + milliseconds(5)));
        CHECK(steady_clock::now() - start >= milliseconds(9));
        CHECK(!Hold(lock, std::chrono::hours::min()));
        CHECK(!Hold(lock, std::chrono::duration<double>(-1.0)));
        CHECK(!Hold(lock, steady_clock::time_point::min()));
    });
    std::thread by_duration([&] { CHECK(Hold(lock, std::chrono::hours::max()).owns_lock()); });
    std::thread by_time([&] { CHECK(Hold(lock, system_clock::time_point::max()).owns_lock()); });
    std::this_thread::sleep_for(milliseconds(5));
    held.unlock();
    by_duration.join();
    by_time.join();
    CHECK(Hold(lock, steady_clock::time_point::min()).owns_lock());
}

void readers_share()
{
    pls::shared_mutex lock;
    pls::read_guard guard(lock);
    in_another_thread([&] {
        CHECK(!std::unique_lock<pls::rwlock>(lock, std::try_to_lock));
        pls::read_guard second(lock);
    });
}

void works_with_a_condition_variable()
{
    pls::mutex mutex;
    std::condition_variable_any changed;
    bool ready = false;
    std::unique_lock<pls::mutex> hold(mutex);
    std::thread other([&] {
        PLS_GUARD(mutex.native_handle());
        ready = true;
        changed.notify_one();
    });
    changed.wait(hold, [&] { return ready; });
    other.join();
}

void once_runs_again_after_an_exception()
{
    pls_once_t once = PLS_ONCE_INIT;
    int calls = 0;
    auto throw_at_first = [](void *count) {
        if (++*static_cast<int *>(count) == 1)
            throw 1;
    };
    for (int i = 0; i < 3; i++) {
        try {
            pls_once(&once, throw_at_first, &calls);
        } catch (int) {
            CHECK(i == 0);
        }
    }
    CHECK(calls == 2);
}

} // namespace

static_assert(sizeof(pls::mutex) == sizeof(pls_mutex_t), "a class adds nothing to its lock");
static_assert((pls::mutex(), pls::rwlock(), pls::mcs(), pls::clh<>(), true), "constant set-up");

int main() // NOLINT(bugprone-exception-escape): one that escapes fails the test.
{
    alarm(60); /* The watchdog. */
    is_lockable<pls::mutex>();
    is_lockable<pls::recursive_mutex>();
    is_lockable<pls::priority_mutex>();
    is_lockable<pls::rwlock>();
    is_lockable<pls::spinlock>();
    is_lockable<pls::tas>();
    is_lockable<pls::ttas>();
    is_lockable<pls::ticket>();
    is_lockable<pls::seqlock>();
    is_lockable<pls::mcs>();
    is_lockable<pls::hemlock>();
    is_lockable<pls::reciprocating>();
    is_lockable<pls::cna>();
    is_lockable<pls::anderson<>>();
    is_lockable<pls::clh<2>>();
    keeps_time<std::unique_lock<pls::mutex>>();
    keeps_time<std::unique_lock<pls::recursive_mutex>>();
    keeps_time<std::unique_lock<pls::priority_mutex>>();
    keeps_time<std::unique_lock<pls::rwlock>>();
#if __cplusplus >= 201402L
    keeps_time<std::shared_lock<pls::rwlock>>();
#endif
    readers_share();
    works_with_a_condition_variable();
    once_runs_again_after_an_exception();
}
