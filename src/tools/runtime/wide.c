#include "runtime/wide.h"

#include "support/hash.h"
#include "support/message.h"

#include <string.h>

/* Static, since hooks must not call malloc(). */
enum {
    ENTRIES = 1 << 18
};

static struct entry {
    uint64_t number, halves[2];
} entries[ENTRIES];

static struct entry *entry_of(uint64_t number)
{
    size_t i = number % ENTRIES;
    while (entries[i].number != 0 && entries[i].number != number)
        i = (i + 1) % ENTRIES;
    return &entries[i];
}

uint64_t model_wide_number(const void *bytes)
{
    static size_t used;
    struct entry value = {0};
    memcpy(value.halves, bytes, MODEL_WIDE);
    if ((value.halves[0] | value.halves[1]) == 0)
        return 0;
    value.number = hash_mix(hash_mix(1, value.halves[0]), value.halves[1]);
    struct entry *entry = entry_of(value.number);
    if (entry->number == 0 && ++used > ENTRIES / 2)
        cli_die(CLI_EXIT_LIMIT, "16-byte atomic objects took more than %d values", ENTRIES / 2);
    *entry = value;
    return value.number;
}

void model_wide_bytes(uint64_t number, void *bytes)
{
    memcpy(bytes, entry_of(number)->halves, MODEL_WIDE);
}

/* Both hosts are little-endian. */
static void spell_out(uint64_t value, size_t size, uint8_t *bytes)
{
    if (size == MODEL_WIDE)
        model_wide_bytes(value, bytes);
    else
        memcpy(bytes, &value, size);
}

static uint64_t gather(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    if (size == MODEL_WIDE)
        return model_wide_number(bytes);
    memcpy(&value, bytes, size);
    return value;
}

uint64_t model_part_of(uint64_t value, size_t size, size_t offset, size_t part)
{
    uint8_t bytes[MODEL_WIDE];
    spell_out(value, size, bytes);
    return gather(bytes + offset, part);
}

uint64_t model_with_part(uint64_t value, size_t size, size_t offset, size_t part, uint64_t bits)
{
    uint8_t bytes[MODEL_WIDE];
    spell_out(value, size, bytes);
    spell_out(bits, part, bytes + offset);
    return gather(bytes, size);
}
