#ifndef RUNTIME_MIX_H
#define RUNTIME_MIX_H

#include <stdint.h>

/* Spreads each bit over all 64: the finalizer of Steele, Lea and Flood's SplitMix64. */
static inline uint64_t model_mix(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

#endif
