// What a C++ subject's threads need that libstdc++ keeps out of its headers. It is compiled with
// the subject, and rests on the same pthread calls as the real one.
#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*)
static void *run_thread(void *state)
{
    std::thread::_State_ptr(static_cast<std::thread::_State *>(state))->_M_run();
    return nullptr;
}

std::thread::_State::~_State() = default;

void std::thread::_M_start_thread(_State_ptr state, void (*)())
{
    pthread_create(&_M_id._M_thread, nullptr, run_thread, state.release());
}

void std::thread::join()
{
    pthread_join(_M_id._M_thread, nullptr);
    _M_id = id();
}

void std::thread::detach()
{
    pthread_detach(_M_id._M_thread);
    _M_id = id();
}

unsigned std::thread::hardware_concurrency() noexcept
{
    return 2;
}

std::condition_variable::condition_variable() noexcept = default;
std::condition_variable::~condition_variable() noexcept = default;

void std::condition_variable::wait(std::unique_lock<std::mutex> &lock)
{
    pthread_cond_wait(native_handle(), lock.mutex()->native_handle());
}

void std::condition_variable::notify_one() noexcept
{
    pthread_cond_signal(native_handle());
}

void std::condition_variable::notify_all() noexcept
{
    pthread_cond_broadcast(native_handle());
}

namespace std
{
__thread void *__once_callable;
__thread void (*__once_call)();

extern "C" void __once_proxy()
{
    __once_call();
}
} // namespace std

namespace
{
// A guard's first byte says that its variable is made, and its second that a thread is making it.
enum {
    made,
    claimed
};

struct destructor {
    void (*function)(void *);
    void *object;
    destructor *next;
};

std::atomic<destructor *> at_exit;
} // namespace

extern "C" {
char __dso_handle;

int __cxa_guard_acquire(char *guard)
{
    if (__atomic_exchange_n(&guard[claimed], 1, __ATOMIC_RELAXED) == 0)
        return 1;
    while (__atomic_load_n(&guard[made], __ATOMIC_ACQUIRE) == 0)
        continue;
    return 0;
}

void __cxa_guard_release(char *guard)
{
    __atomic_store_n(&guard[made], 1, __ATOMIC_RELEASE);
}

int __cxa_atexit(void (*function)(void *), void *object, void *)
{
    auto *entry = new destructor{function, object, nullptr};
    entry->next = at_exit.exchange(entry);
    return 0;
}

void pls_impl_model_at_exit()
{
    for (destructor *entry = at_exit; entry != nullptr; entry = entry->next)
        entry->function(entry->object);
}
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl*)
