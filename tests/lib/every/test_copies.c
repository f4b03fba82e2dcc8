/* Two shared objects, named by the arguments, each link the archive and hide it. They share locks.
 */
#include "common/suite.h"
#include "lib/support/sleepers.h"
#include "plugin.h"

#ifdef _WIN32
#include <windows.h>
#define LOAD(path) LoadLibraryA(path)
#define FIND(library, name) (uintptr_t) GetProcAddress(library, name)
#define UNLOAD(library) FreeLibrary(library)
#else
#include <dlfcn.h>
#define LOAD(path) dlopen(path, RTLD_NOW | RTLD_LOCAL)
#define FIND(library, name) dlsym(library, name)
#define UNLOAD(library) dlclose(library)
#endif

static char **paths;
static void *libraries[2];
static plugin_act_t *copies[2];
static struct shared shared;

static void adopt(int which, void *library)
{
    if (library == NULL)
        give_up("cannot load %s", paths[which]);
    libraries[which] = library;
    copies[which] = (plugin_act_t *)(uintptr_t)FIND(library, "plugin_act");
}

static void *act_in_second(void *action)
{
    copies[1](&shared, *(enum action *)action);
    return NULL;
}

static void check_wakes_cross_over(void)
{
    enum action action = AWAIT_OPENING;
    shared.is_open = false;
    copies[0](&shared, LOCK);
    pthread_t thread = start_sleeper(act_in_second, &action);
    copies[0](&shared, UNLOCK);
    sleep_microseconds(5000);
    copies[0](&shared, LOCK);
    copies[0](&shared, OPEN);
    copies[0](&shared, UNLOCK);
    join_thread(thread);

    action = WRITE;
    copies[0](&shared, READ_IN_SLOT);
    assert_false(copies[1](&shared, TRY_WRITING));
    thread = start_sleeper(act_in_second, &action);
    copies[0](&shared, STOP_READING);
    join_thread(thread);
}

TEST(one_copy_excludes_and_wakes_waiters_of_the_other)
{
    check_wakes_cross_over();
}

TEST(hold_that_one_copy_took_is_the_threads_in_the_other)
{
    assert_true(copies[0](&shared, TRY_RECURSIVE));
    assert_true(copies[1](&shared, TRY_RECURSIVE));
    copies[0](&shared, UNLOCK_RECURSIVE);
    copies[1](&shared, UNLOCK_RECURSIVE);
    copies[0](&shared, READ_IN_SLOT);
    copies[1](&shared, STOP_READING);
    copies[1](&shared, WRITE);
}

TEST(objects_outlive_the_copy_that_used_them_first)
{
    UNLOAD(libraries[0]);
    copies[0] = copies[1];
    check_wakes_cross_over();
    adopt(0, LOAD(paths[0]));
    check_wakes_cross_over();
}

#if defined(__GLIBC__) && defined(SLEEPS_ON_FUTEXES) && !defined(PLS_IMPL_THREAD_SANITIZER) && \
    !defined(__SANITIZE_ADDRESS__)
#define HAS_DLMOPEN
TEST(copy_with_a_c_library_of_its_own_shares_locks_too)
{
    adopt(1, dlmopen(LM_ID_NEWLM, paths[1], RTLD_NOW));
    check_wakes_cross_over();
}
#endif

int main(int argc, char **argv)
{
    if (argc != 3)
        give_up("usage: test_copies PLUGIN PLUGIN");
    paths = argv + 1;
    adopt(0, LOAD(paths[0]));
    adopt(1, LOAD(paths[1]));
    SUITE_ADD(one_copy_excludes_and_wakes_waiters_of_the_other);
    SUITE_ADD(hold_that_one_copy_took_is_the_threads_in_the_other);
    SUITE_ADD(objects_outlive_the_copy_that_used_them_first);
#ifdef HAS_DLMOPEN
    SUITE_ADD(copy_with_a_c_library_of_its_own_shares_locks_too);
#endif
    return suite_run("copies");
}
