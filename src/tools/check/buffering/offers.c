#include "check/buffering/offers.h"

#include "support/array.h"

#include <stdlib.h>
#include <string.h>

static size_t bucket_of(uint64_t state)
{
    return (state >> 1) % OFFER_BUCKETS;
}

void offers_free(offers_t *offers)
{
    free(offers->items);
}

void offers_add(offers_t *offers, uint64_t state, const event_t *access, unsigned skips)
{
    int32_t *bucket = &offers->buckets[bucket_of(state)];
    for (int32_t i = *bucket - 1; i != NO_OFFER; i = offers->items[i].next - 1) {
        const offer_t *known = &offers->items[i];
        if (known->state == state && known->skips == skips &&
            known->access.thread == access->thread && event_asks_the_same(&known->access, access))
            return;
    }
    ARRAY_RESERVE(offers->items, offers->capacity, offers->count + 1);
    offer_t *offer = &offers->items[offers->count++];
    *offer = (offer_t){.state = state, .skips = skips, .next = *bucket};
    memcpy(&offer->access, access, offsetof(event_t, site));
    offer->access.order = access->success_order;
    offer->access.value = access->operand;
    offer->access.may_be_spurious = false;
    *bucket = offers->count;
}

int32_t offers_find(const offers_t *offers, unsigned thread, uint64_t state, unsigned skipped)
{
    int32_t i = offers->buckets[bucket_of(state)] - 1;
    for (; i != NO_OFFER; i = offers->items[i].next - 1) {
        const offer_t *offer = &offers->items[i];
        if (i < offers->open && offer->state == state && offer->access.thread == thread &&
            skipped-- == 0)
            break;
    }
    return i;
}

bool offers_advance(offers_t *offers)
{
    bool has_learnt = offers->open < offers->count || (offers->has_ignored && offers->has_kept);
    offers->open = offers->count;
    offers->has_ignored = offers->has_kept = false;
    return has_learnt;
}
