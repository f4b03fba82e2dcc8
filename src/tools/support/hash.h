/**
 * @file
 * Hashing of words, and random numbers that a seed repeats. All rest on SplitMix64 (Steele, Lea
 * and Flood, 2014).
 */
#ifndef SUPPORT_HASH_H
#define SUPPORT_HASH_H

#include <stdint.h>

/** 2^64 over the golden ratio. The high bits of a product with it make a cheap table index. */
#define HASH_MULTIPLIER UINT64_C(0x9e3779b97f4a7c15)

/** Spreads each bit over all 64. */
static inline uint64_t hash_word(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

/** Adds a word to a running hash. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t word)
{
    return hash_word(hash * HASH_MULTIPLIER + word + 1);
}

/** The next number of the sequence. Any value is a valid first `state`. */
static inline uint64_t hash_random(uint64_t *state)
{
    return hash_word(*state += HASH_MULTIPLIER);
}

#endif
