/*
 * Unwinding needs no frame pointers, but takes microseconds. So a thread remembers where on its
 * stack each return address lay. If a later call comes from the same instruction with the same
 * stack pointer, and those words are unchanged, it has the same stack: that takes a load a frame.
 *
 * The unwinder is a private copy of libgcc's, which takes no lock and calls no malloc().
 */
#include "run/recorder/stacks.h"

#include "run/recorder/threads.h"
#include "support/hash.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <string.h>
#include <unistd.h>
#include <unwind.h>

/* Enough to see past the wrappers of unoptimized C++. */
#define SITE_FRAMES 6
/* In words. A return address is at the top of its frame on x86, and may be lower elsewhere. */
#define LONGEST_SEARCH 1024

enum {
    MODULE_SALT = 1,
    STACK_SALT
};

static void write_path(char *path, const char *name)
{
    int error = errno;
    if (*name && *name != '/' && getcwd(path, RECORD_PATH - 2))
        path[strlen(path)] = '/';
    size_t used = strlen(path);
    memcpy(path + used, name, strnlen(name, RECORD_PATH - 1 - used));
    errno = error;
}

static const char *program_path(void)
{
    static char path[RECORD_PATH];
    int error = errno;
    if (!*path && readlink("/proc/self/exe", path, sizeof path - 1) < 0)
        errno = error;
    return path;
}

static uint32_t module_number(const struct link_map *module)
{
    const char *name = *module->l_name ? module->l_name : program_path();
    uint64_t key = MODULE_SALT;
    for (const char *c = name; *c; c++)
        key = key * HASH_MULTIPLIER + (unsigned char)*c;
    key = hash_word(key);
    uint32_t number = record_find(key);
    if (number || !(number = record_draw(&record->module_count, RECORD_MODULES)))
        return number;
    write_path(record->modules[number], name);
    return record_publish(key, number);
}

record_place_t stacks_place(const void *address)
{
    struct dl_find_object found;
    if (_dl_find_object((void *)address, &found) != 0)
        return 0;
    uint64_t module = module_number(found.dlfo_link_map);
    uintptr_t offset = (uintptr_t)address - found.dlfo_link_map->l_addr;
    return module ? module << RECORD_OFFSET_BITS | offset : 0;
}

static uint32_t stack_number(const struct record_walk *walk, uint32_t limit)
{
    record_stack_t stack = {.depth = walk->depth};
    uint64_t key = STACK_SALT;
    for (uint32_t i = 0; i < walk->depth; i++) {
        stack.frames[i] = stacks_place((const void *)walk->frames[i].pc);
        key = hash_mix(key, stack.frames[i]);
        if (i < SITE_FRAMES)
            stack.site = key;
    }
    uint32_t number = record_find(key);
    if (number || !(number = record_draw(&record->stack_count, limit)))
        return number;
    record->stacks[number] = stack;
    return record_publish(key, number);
}

static size_t set_of(const void *pc, const void *sp)
{
    return (((uintptr_t)pc + 31 * (uintptr_t)sp) * HASH_MULTIPLIER >> 32) % RECORD_CACHE_SETS;
}

uint32_t stacks_caller_only(record_thread_t *self, caller_t caller)
{
    size_t set = set_of(caller.pc, NULL);
    if (self->cache.single_frames[set].pc != caller.pc) {
        struct record_walk walk = {.depth = 1, .frames[0].pc = (uintptr_t)caller.pc};
        self->cache.single_frames[set].stack = stack_number(&walk, RECORD_STACKS);
        self->cache.single_frames[set].pc = caller.pc;
    }
    return self->cache.single_frames[set].stack;
}

struct unwinding {
    struct record_walk *walk;
    const uintptr_t *floor; /* The stack pointer of the frame before. */
};

static _Unwind_Reason_Code add_frame(struct _Unwind_Context *context, void *argument)
{
    struct unwinding *unwinding = argument;
    struct record_walk *walk = unwinding->walk;
    uintptr_t pc = _Unwind_GetIP(context);
    const uintptr_t *sp = (const uintptr_t *)_Unwind_GetCFA(context);
    if (sp <= unwinding->floor) /* This library's frames, and the caller's. */
        return walk->depth == 1 ? _URC_NO_REASON : _URC_END_OF_STACK;

    const uintptr_t *slot = sp - 1;
    while (*slot != pc && slot > unwinding->floor && sp - slot < LONGEST_SEARCH)
        slot--;
    if (*slot != pc || pc == 0)
        return _URC_END_OF_STACK;
    unwinding->floor = sp;
    walk->frames[walk->depth].slot = slot;
    walk->frames[walk->depth].pc = pc;
    return ++walk->depth < RECORD_DEPTH ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static bool may_unwind(record_thread_t *self, stack_need_t need)
{
    if (need == STACK_COST_TIME)
        return true;
    if (self->free_unwinds) {
        self->free_unwinds--;
        return true;
    }
    int32_t reserve = need == STACK_MATTERS ? 0 : RECORD_UNWINDS_SAVED / 2;
    return record->unwinds_left > reserve && record->unwinds_left-- > 0;
}

static __attribute__((noinline)) uint32_t unwind(record_thread_t *self, caller_t caller, size_t set)
{
    size_t way = 0;
    while (way < RECORD_CACHE_WAYS && self->cache.callers[set][way].pc)
        way++;
    if (way == RECORD_CACHE_WAYS)
        way = thread_random(self) % RECORD_CACHE_WAYS;
    struct record_walk *walk = &self->cache.walks[way][set];
    walk->frames[0].pc = (uintptr_t)caller.pc;
    walk->depth = 1;
    _Unwind_Backtrace(add_frame, &(struct unwinding){walk, caller.sp});
    walk->stack = stack_number(walk, RECORD_STACKS / 8 * 7);
    self->cache.callers[set][way].pc = walk->stack ? caller.pc : NULL;
    self->cache.callers[set][way].sp = caller.sp;
    return walk->stack;
}

static bool is_unchanged(const struct record_walk *walk)
{
    for (uint32_t i = 1; i < walk->depth; i++)
        if (*walk->frames[i].slot != walk->frames[i].pc)
            return false;
    return true;
}

uint32_t stacks_whole(record_thread_t *self, caller_t caller, stack_need_t need)
{
    size_t set = set_of(caller.pc, caller.sp);
    for (size_t way = 0; way < RECORD_CACHE_WAYS; way++)
        if (self->cache.callers[set][way].pc == caller.pc &&
            self->cache.callers[set][way].sp == caller.sp &&
            is_unchanged(&self->cache.walks[way][set]))
            return self->cache.walks[way][set].stack;
    return may_unwind(self, need) ? unwind(self, caller, set) : 0;
}

uint32_t stacks_capture(record_thread_t *self, caller_t caller, stack_need_t need)
{
    uint32_t stack = stacks_whole(self, caller, need);
    self->dropped[DROP_STACKS] += !stack;
    return stack ? stack : stacks_caller_only(self, caller);
}
