/*
 * Two shared objects, named by the arguments, each link the archive and hide it. They still share
 * a mutex. Built once with no library in the program, and once with a copy there too.
 */
#include "common/suite.h"
#include "plugin.h"

#ifdef PROGRAM_HAS_A_COPY
#include <plsync/impl/process.h>
#endif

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
static const struct plugin *plugins[2];
static uint32_t mutex;

static void load(int which)
{
    libraries[which] = LOAD(paths[which]);
    if (libraries[which] == NULL)
        give_up("cannot load %s", paths[which]);
    plugins[which] = (const struct plugin *)FIND(libraries[which], "plugin");
}

static void *lock_and_unlock(void *which)
{
    const struct plugin *plugin = plugins[*(int *)which];
    plugin->lock(&mutex);
    plugin->unlock(&mutex);
    return NULL;
}

static void check_unlock_wakes(int holder, int waiter)
{
    plugins[holder]->lock(&mutex);
    pthread_t thread = start_thread(lock_and_unlock, &waiter);
    while (!plugins[holder]->has_starving_waiter(&mutex))
        sleep_microseconds(1000);
    /* Until it sleeps with no timeout. */
    sleep_microseconds(20000);
    plugins[holder]->unlock(&mutex);
    join_thread(thread);
    assert_int_equal(mutex, 0);
}

TEST(copies_use_the_table_of_the_first)
{
    assert_ptr_not_equal(plugins[0]->own_table, plugins[1]->own_table);
#ifdef PROGRAM_HAS_A_COPY
    assert_ptr_equal(plugins[0]->table(), pls_impl_process);
#else
    assert_ptr_equal(plugins[0]->table(), plugins[0]->own_table);
#endif
    assert_ptr_equal(plugins[1]->table(), plugins[0]->table());
}

TEST(unlock_in_one_copy_wakes_a_waiter_in_the_other)
{
    check_unlock_wakes(0, 1);
    check_unlock_wakes(1, 0);
}

TEST(table_outlives_the_closing_of_the_first_copy)
{
    UNLOAD(libraries[0]);
    check_unlock_wakes(1, 1);
    load(0);
    assert_ptr_equal(plugins[0]->table(), plugins[1]->table());
}

int main(int argc, char **argv)
{
    if (argc != 3)
        give_up("usage: test_copies PLUGIN PLUGIN");
    paths = argv + 1;
    load(0);
    load(1);
    SUITE_ADD(copies_use_the_table_of_the_first);
    SUITE_ADD(unlock_in_one_copy_wakes_a_waiter_in_the_other);
    SUITE_ADD(table_outlives_the_closing_of_the_first_copy);
    return suite_run("copies");
}
