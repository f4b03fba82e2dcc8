/* Hashing of words, for thread states and tables. */
#ifndef CHECK_HASH_H
#define CHECK_HASH_H

#include <stdint.h>

/* The finalizer of SplitMix64 (Steele, Lea and Flood, 2014), over a running hash and a word. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    uint64_t z = hash * UINT64_C(0x9e3779b97f4a7c15) + word + 1;
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

#endif
