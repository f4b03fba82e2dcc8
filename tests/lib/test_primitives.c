/* What is particular to each of the core primitives. */
#include <errno.h>
#include <string.h>

#include <plsync/plsync.h>

#include "common/pages.h"
#include "common/suite.h"
#include "other_backend.h"
#include "promises.h"

TEST(locks_are_as_small_as_promised)
{
    assert_true(sizeof(pls_tas_t) <= 4);
    assert_true(sizeof(pls_ttas_t) <= 4);
    assert_true(sizeof(pls_ticket_t) <= 8);
    assert_true(sizeof(pls_seqlock_t) <= 8);
    assert_true(sizeof(pls_mcs_t) == sizeof(void *));
}

#define assert_zero_bytes(type, initializer)                \
    do {                                                    \
        static const type object = initializer;             \
        static const char zeros[sizeof object];             \
        assert_memory_equal(&object, zeros, sizeof object); \
    } while (0)

TEST(initializers_are_zero_bytes)
{
    assert_zero_bytes(pls_tas_t, PLS_TAS_INIT);
    assert_zero_bytes(pls_ttas_t, PLS_TTAS_INIT);
    assert_zero_bytes(pls_ticket_t, PLS_TICKET_INIT);
    assert_zero_bytes(pls_mcs_t, PLS_MCS_INIT);
    assert_zero_bytes(pls_seqlock_t, PLS_SEQLOCK_INIT);
}

TEST(ticket_lock_excludes_as_its_numbers_wrap)
{
    for (int trying = 0; trying < 2; trying++) {
        struct subject lock = subject_create(catalog_find("ticket"), 4);
        pls_ticket_t *ticket = lock.object;
        *ticket = (pls_ticket_t){{UINT32_MAX - 1}, {UINT32_MAX - 1}};
        assert_true(lock_excludes(&lock, trying));
        assert_true(pls_load(&ticket->serving, PLS_NONCOMPETING) < UINT32_MAX - 1);
        subject_destroy(&lock);
    }
}

TEST(mcs_node_needs_no_set_up)
{
    pls_mcs_t lock = PLS_MCS_INIT;
    pls_mcs_node_t node;
    memset(&node, 0xa5, sizeof node);
    pls_mcs_lock(&lock, &node);
    pls_mcs_unlock(&lock, &node);
    memset(&node, 0xa5, sizeof node);
    assert_true(pls_mcs_trylock(&lock, &node));
    pls_mcs_unlock(&lock, &node);
    assert_null(pls_load(&lock.tail, PLS_NONCOMPETING));
}

TEST(barrier_for_no_threads_is_refused)
{
    pls_sense_barrier_t barrier;
    assert_int_equal(pls_sense_barrier_init(&barrier, 0), EINVAL);
    assert_int_equal(pls_sense_barrier_init(&barrier, 1), 0);
}

TEST(seqlock_read_is_retried_only_after_a_write_even_at_the_wrap)
{
    pls_seqlock_t lock = {{(pls_seqlock_version_t)-2}};
    pls_seqlock_version_t version = pls_seqlock_read_begin(&lock);
    assert_false(pls_seqlock_read_retry(&lock, version));
    pls_seqlock_write_lock(&lock);
    assert_true(pls_seqlock_read_retry(&lock, version));
    assert_false(pls_seqlock_write_trylock(&lock));
    pls_seqlock_write_unlock(&lock);
    assert_true(pls_seqlock_read_retry(&lock, version));
    assert_true(pls_seqlock_read_begin(&lock) == 0);
    assert_true(pls_seqlock_write_trylock(&lock));
    pls_seqlock_write_unlock(&lock);
}

static void assert_copied_exactly(size_t shared_offset, size_t own_offset, size_t size)
{
    _Alignas(8) unsigned char in[64];
    _Alignas(8) unsigned char shared[64] = {0};
    _Alignas(8) unsigned char out[64] = {0};
    unsigned char expected_shared[64] = {0};
    unsigned char expected_out[64] = {0};
    for (size_t i = 0; i < sizeof in; i++)
        in[i] = (unsigned char)(0x80 + i);
    memcpy(expected_shared + shared_offset, in + own_offset, size);
    memcpy(expected_out + own_offset, in + own_offset, size);

    pls_seqlock_t lock = PLS_SEQLOCK_INIT;
    pls_seqlock_write(&lock, shared + shared_offset, in + own_offset, size);
    pls_seqlock_read(&lock, out + own_offset, shared + shared_offset, size);
    assert_memory_equal(shared, expected_shared, sizeof shared);
    assert_memory_equal(out, expected_out, sizeof out);
}

TEST(seqlock_copies_exactly_at_every_size_and_alignment)
{
    for (size_t shared_offset = 0; shared_offset < 8; shared_offset++)
        for (size_t own_offset = 0; own_offset < 8; own_offset++)
            for (size_t size = 0; size <= 48; size++)
                assert_copied_exactly(shared_offset, own_offset, size);
}

TEST(seqlock_reader_writes_nothing)
{
    struct {
        pls_seqlock_t lock;
        char text[35];
    } *page = map_pages(sizeof *page);
    char text[sizeof page->text] = "thirty-four characters, and a null";
    pls_seqlock_write(&page->lock, page->text, text, sizeof text);
    make_pages_read_only(page, sizeof *page);
    memset(text, 0, sizeof text);
    pls_seqlock_read(&page->lock, text, page->text, sizeof text);
    assert_memory_equal(text, page->text, sizeof text);
    unmap_pages(page, sizeof *page);
}

static void count_on_either_backend(void *counter, unsigned id)
{
    for (int i = 0; i < 500; i++)
        (id == 0 ? count_under_mcs : count_under_mcs_on_c11)(counter);
}

TEST(code_on_different_backends_shares_a_lock)
{
    struct locked_counter counter = {PLS_MCS_INIT, 0};
    run_threads(2, count_on_either_backend, &counter);
    assert_int_equal(counter.count, 1000);
}

int main(void)
{
    SUITE_ADD(locks_are_as_small_as_promised);
    SUITE_ADD(initializers_are_zero_bytes);
    SUITE_ADD(ticket_lock_excludes_as_its_numbers_wrap);
    SUITE_ADD(mcs_node_needs_no_set_up);
    SUITE_ADD(barrier_for_no_threads_is_refused);
    SUITE_ADD(seqlock_read_is_retried_only_after_a_write_even_at_the_wrap);
    SUITE_ADD(seqlock_copies_exactly_at_every_size_and_alignment);
    SUITE_ADD(seqlock_reader_writes_nothing);
    SUITE_ADD(code_on_different_backends_shares_a_lock);
    return suite_run("primitives");
}
