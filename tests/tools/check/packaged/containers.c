/*
 * Concurrency Kit's ring or stack, or liburcu's wait-free queue, as installed. Two threads each put
 * an item in, and take one out. Every item comes out once, with its contents.
 */
#define _LGPL_SOURCE
#include <assert.h>
#include <pthread.h>
#include <stddef.h>

#if defined(RING)
#include <ck_ring.h>
typedef int link_t;
static ck_ring_t ring;
static ck_ring_buffer_t buffer[4];
#define SET_UP ck_ring_init(&ring, 4)
#define PUT(link) assert(ck_ring_enqueue_mpmc(&ring, buffer, link))
#define TAKE(link) ck_ring_dequeue_mpmc(&ring, buffer, &(link))
#elif defined(QUEUE)
#include <urcu/wfcqueue.h>
typedef struct cds_wfcq_node link_t;
static struct cds_wfcq_head head;
static struct cds_wfcq_tail tail;
#define SET_UP cds_wfcq_init(&head, &tail)
#define PUT(link) (cds_wfcq_node_init(link), cds_wfcq_enqueue(&head, &tail, link))
#define TAKE(link) (link) = cds_wfcq_dequeue_blocking(&head, &tail)
#else
#include <ck_stack.h>
typedef ck_stack_entry_t link_t;
static _Alignas(16) ck_stack_t stack;
#define SET_UP ck_stack_init(&stack)
#define PUT(link) ck_stack_push_mpmc(&stack, link)
#define TAKE(link) (link) = ck_stack_pop_mpmc(&stack)
#endif

static struct item {
    link_t link;
    int contents, times_taken;
} items[2];

static void *work(void *argument)
{
    struct item *own = argument;
    link_t *link = NULL;
    own->contents = 1;
    PUT(&own->link);
    while ((TAKE(link)) == 0)
        continue;
    struct item *taken = (struct item *)link;
    assert(taken->contents == 1);
    taken->times_taken++;
    return NULL;
}

int main(void)
{
    pthread_t other;
    SET_UP;
    pthread_create(&other, NULL, work, &items[0]);
    work(&items[1]);
    pthread_join(other, NULL);
    assert(items[0].times_taken == 1 && items[1].times_taken == 1);
    return 0;
}
