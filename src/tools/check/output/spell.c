#include "check/output/spell.h"

#include "support/text.h"

#include <inttypes.h>
#include <plsync/label.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NAME_SIZE = 160,
    LARGEST_DECIMAL = 1000000
};

const char *spell_thread(unsigned thread)
{
    static char names[MAX_THREADS][16];
    snprintf(names[thread], sizeof names[thread], "T%u", thread);
    return thread == 0 ? "main" : names[thread];
}

const char *spell_label(int label)
{
    static const char *const names[] = {
        [PLS_NONCOMPETING] = "PLS_NONCOMPETING",
        [PLS_COMPETING] = "PLS_COMPETING",
        [PLS_SYNC] = "PLS_SYNC",
        [PLS_NONSYNC] = "PLS_NONSYNC",
        [PLS_LOOP] = "PLS_LOOP",
        [PLS_NONLOOP] = "PLS_NONLOOP",
        [PLS_SPECULATIVE] = "PLS_SPECULATIVE",
        [PLS_COMMUTATIVE] = "PLS_COMMUTATIVE",
        [PLS_NONORDERING] = "PLS_NONORDERING",
        [PLS_QUANTUM] = "PLS_QUANTUM",
        [PLS_HINT] = "PLS_HINT",
    };
    size_t index = (size_t)PLS_IMPL_LABEL_OF(label);
    return label != MODEL_UNLABELED && index < CLI_COUNT(names) ? names[index] : NULL;
}

const char *spell_fault(fault_kind_t kind)
{
    static const char *const names[] = {
        [FAULT_NONE] = "none",
        [FAULT_ASSERTION] = "failed assertion",
        [FAULT_RACE] = "data race",
        [FAULT_EXCLUSION] = "broken exclusion",
        [FAULT_USE_AFTER_FREE] = "use after free",
        [FAULT_USE_AFTER_RETURN] = "use after return",
        [FAULT_DOUBLE_FREE] = "double free",
        [FAULT_UNINITIALIZED] = "uninitialized read",
        [FAULT_MISUSE] = "misuse",
        [FAULT_CRASH] = "crash",
        [FAULT_HANG] = "hang",
        [FAULT_UNSUPPORTED] = "unsupported",
    };
    return names[kind];
}

const char *spell_file(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *spell_variable(uintptr_t address, size_t size)
{
    char name[NAME_SIZE];
    model_name(address, size, name, sizeof name);
    return cli_printable(name);
}

char *spell_value(uint64_t value, size_t size)
{
    if (size == MODEL_WIDE) {
        char *low = spell_value(model_part_of(value, size, 0, 8), 8);
        char *high = spell_value(model_part_of(value, size, 8, 8), 8);
        char *both = cli_format("{%s, %s}", low, high);
        free(low);
        free(high);
        return both;
    }
    if (size == sizeof(void *) && model_region((uintptr_t)value, NULL) != MODEL_NOWHERE) {
        char name[NAME_SIZE];
        model_name((uintptr_t)value, 0, name, sizeof name);
        return cli_format("&%s", name);
    }
    /* Types are unknown here, so a small negative int is the likelier reading. */
    uint64_t magnitude = size == sizeof(uint32_t) ? (uint32_t)-value : -value;
    if (value != 0 && size >= sizeof(uint32_t) && magnitude <= LARGEST_DECIMAL)
        return cli_format("-%" PRIu64, magnitude);
    return cli_format(value <= LARGEST_DECIMAL ? "%" PRIu64 : "0x%" PRIx64, value);
}

char *spell_whereabouts(unsigned thread)
{
    model_place_t place;
    model_backtrace(thread, &place, 1);
    if (place.line == 0)
        return cli_format("%s", spell_thread(thread));
    return cli_format("%s at %s:%u", spell_thread(thread), spell_file(place.file), place.line);
}
