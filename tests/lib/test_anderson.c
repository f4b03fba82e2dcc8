#include <errno.h>
#include <string.h>

#include <plsync/anderson.h>

#include "common/suite.h"
#include "lib/support/promises.h"

enum {
    THREADS = 4
};

TEST(anderson_refuses_to_have_no_slots)
{
    pls_anderson_t lock;
    pls_anderson_slot_t slot;
    assert_int_equal(pls_anderson_init(&lock, &slot, 0), EINVAL);
    assert_int_equal(pls_anderson_init(&lock, NULL, 1), EINVAL);
}

TEST(anderson_excludes_with_fewer_slots_than_threads)
{
    for (unsigned count = 1; count <= 3; count++) {
        struct subject subject = subject_create(catalog_find("anderson"), 6);
        pls_anderson_t *lock = subject.object;
        pls_anderson_slot_t *slots = lock->ring;
        memset(slots, 0xa5, 4 * sizeof *slots);
        assert_int_equal(pls_anderson_init(lock, slots, count), 0);
        assert_true(lock_excludes(&subject, count == 2));
        assert_int_equal(pls_load(&slots[count].serving, PLS_NONCOMPETING), 0xa5a5a5a5);
        subject_destroy(&subject);
    }
}

TEST(anderson_excludes_as_its_numbers_wrap)
{
    const uint32_t start = UINT32_MAX - 1;
    for (int trying = 0; trying < 2; trying++) {
        struct subject subject = subject_create(catalog_find("anderson"), THREADS);
        pls_anderson_t *lock = subject.object;
        pls_store(&lock->next, start, PLS_NONCOMPETING);
        for (uint32_t served = start - lock->mask; served != start + 1; served++)
            pls_store(&lock->ring[served & lock->mask].serving, served, PLS_NONCOMPETING);
        assert_true(lock_excludes(&subject, trying));
        assert_true(pls_load(&lock->next, PLS_NONCOMPETING) < start);
        subject_destroy(&subject);
    }
}

int main(void)
{
    SUITE_ADD(anderson_refuses_to_have_no_slots);
    SUITE_ADD(anderson_excludes_with_fewer_slots_than_threads);
    SUITE_ADD(anderson_excludes_as_its_numbers_wrap);
    return suite_run("anderson");
}
