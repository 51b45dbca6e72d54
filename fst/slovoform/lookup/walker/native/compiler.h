/* Hints to the C compiler, each with a plain equivalent for those that lack it. */
#ifndef SLOVOFORM_COMPILER_H
#define SLOVOFORM_COMPILER_H

#include <stdint.h>

#ifdef __GNUC__

/* For the steps of a hot loop, which are functions only for the reader's sake. */
#define INLINE static inline __attribute__((always_inline))
/* For a function that other files call. It is not exported, so the call is a direct one. */
#define INTERNAL __attribute__((visibility("hidden")))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#else

#define INLINE static inline
#define INTERNAL
#define UNLIKELY(condition) (condition)

#endif

/* The place of the lowest bit that is set. The mask must not be 0. */
INLINE unsigned lowest_bit(uint64_t mask) {
#ifdef __GNUC__
    return (unsigned)__builtin_ctzll(mask);
#else
    unsigned place = 0;
    for (; !(mask & 1); mask >>= 1) place++;
    return place;
#endif
}

/* The mask with its lowest set bit cleared. */
INLINE uint64_t without_lowest_bit(uint64_t mask) {
    return mask & (mask - 1);
}

#endif
