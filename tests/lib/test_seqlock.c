#include <string.h>

#include <plsync/seqlock.h>

#include "common/pages.h"
#include "common/suite.h"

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

int main(void)
{
    SUITE_ADD(seqlock_read_is_retried_only_after_a_write_even_at_the_wrap);
    SUITE_ADD(seqlock_copies_exactly_at_every_size_and_alignment);
    SUITE_ADD(seqlock_reader_writes_nothing);
    return suite_run("seqlock");
}
