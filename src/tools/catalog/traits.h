/* What an algorithm is and what it promises. */
#ifndef CATALOG_TRAITS_H
#define CATALOG_TRAITS_H

enum catalog_kind {
    CATALOG_LOCK,
    CATALOG_BARRIER,
    CATALOG_SEQLOCK
};

enum catalog_trait {
    CATALOG_FIFO = 1,  /* Threads enter in the order in which they arrived. */
    CATALOG_SLEEPS = 2 /* Waiters sleep in the kernel, and the program needs libplsync. */
};

/* Enough for any object and any node, on any target. */
enum {
    CATALOG_ALIGNMENT = 256
};

#endif
