#include "subject.h"

#include <plsync/seqlock.h>

#include "common/pages.h"
#include "common/threads.h"

static size_t self_stride(const struct catalog_entry *entry)
{
    return (entry->thread_bytes + CATALOG_ALIGNMENT - 1) / CATALOG_ALIGNMENT * CATALOG_ALIGNMENT;
}

struct subject subject_create(const struct catalog_entry *entry, unsigned threads)
{
    struct subject subject = {.entry = entry, .threads = threads, .bytes = entry->size(threads)};
    subject.object = map_pages(subject.bytes);
    subject.selves = map_pages(threads * self_stride(entry));
    entry->init(subject.object, threads);
    for (unsigned id = 0; id < threads; id++)
        entry->thread_init(subject.object, subject_self(&subject, id), id);
    return subject;
}

void subject_unmap(struct subject *subject)
{
    subject->entry->destroy(subject->object);
    unmap_pages(subject->object, subject->bytes);
    subject->object = NULL;
}

void subject_destroy(struct subject *subject)
{
    if (subject->object != NULL)
        subject_unmap(subject);
    unmap_pages(subject->selves, subject->threads * self_stride(subject->entry));
}

void *subject_self(const struct subject *subject, unsigned id)
{
    return subject->selves + id * self_stride(subject->entry);
}

void subject_acquire(const struct subject *subject, unsigned id)
{
    subject->entry->acquire(subject->object, subject_self(subject, id));
}

bool subject_try(const struct subject *subject, unsigned id)
{
    return subject->entry->try_acquire(subject->object, subject_self(subject, id));
}

void subject_release(const struct subject *subject, unsigned id)
{
    subject->entry->release(subject->object, subject_self(subject, id));
}

unsigned long long subject_fingerprint(const struct subject *subject)
{
    unsigned long long hash = 0;
    for (size_t i = 0; i < subject->bytes; i++) {
        unsigned char byte;
        pls_seqlock_copy_out(&byte, (const char *)subject->object + i, 1);
        hash = (hash ^ byte) * 0x100000001b3ULL;
    }
    return hash;
}
