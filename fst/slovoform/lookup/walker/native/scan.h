/* Test a row of keys or of lookahead at once. With `wide`, the processor has AVX2. */
#ifndef SLOVOFORM_SCAN_H
#define SLOVOFORM_SCAN_H

#include "core.h"

enum { KEYS_AT_ONCE = 64 };

#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define LOWEST_BIT(mask) ((unsigned)__builtin_ctzll(mask))
#else
#define INLINE static inline
#define UNLIKELY(condition) (condition)
INLINE unsigned LOWEST_BIT(uint64_t mask) { return mask & 1 ? 0 : 1 + LOWEST_BIT(mask >> 1); }
#endif

#if defined(__GNUC__) && defined(__x86_64__) && !defined(SLOVOFORM_NO_AVX2)
#include <immintrin.h>
#define WIDE __attribute__((target("avx2,bmi,bmi2")))
#define HAS_WIDE_SCANS() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))

WIDE static inline uint64_t wide_matching(const uint8_t *keys, size_t count, uint8_t key) {
    const __m256i wanted = _mm256_set1_epi8((char)key), *row = (const __m256i *)keys;
    uint64_t low = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(row), wanted));
    uint64_t high = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(row + 1), wanted));
    return _bzhi_u64(low | high << 32, (unsigned)count);
}

WIDE static inline uint64_t wide_in_sight(const uint8_t *row, uint64_t arcs, uint32_t wanted) {
    uint64_t missed = 0;
    for (unsigned arc = 0; arc < KEYS_AT_ONCE && arcs >> arc; arc += 8) {
        __m256i both = _mm256_and_si256(_mm256_loadu_si256((const __m256i *)(row + 4 * arc)), _mm256_set1_epi32((int)wanted));
        __m256i first = _mm256_slli_epi32(both, 32 - FIRST_BITS), length = _mm256_srli_epi32(both, FIRST_BITS + SECOND_BITS);
        __m256i least = _mm256_min_epu32(_mm256_min_epu32(first, length), _mm256_and_si256(both, _mm256_set1_epi32(SECOND_SET)));
        missed |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(least, _mm256_setzero_si256()))) << arc;
    }
    return arcs & ~missed;
}
#endif

/* A bit for each of the first `count` keys, up to KEYS_AT_ONCE, that is this one. */
INLINE uint64_t matching(const uint8_t *keys, size_t count, uint8_t key, int wide) {
#ifdef WIDE
    if (wide) return wide_matching(keys, count, key);
#endif
    uint64_t mask = 0;
    for (size_t i = 0; i < count; i++) mask |= (uint64_t)(keys[i] == key) << i;
    return (void)wide, mask;
}

INLINE int is_in_sight(uint32_t lookahead, uint32_t wanted) {
    uint32_t both = lookahead & wanted;
    return ((both & FIRST_SET) != 0) & ((both & SECOND_SET) != 0) & ((both & LENGTH_SET) != 0);
}

/* Of the arcs in the mask, whose lookahead stands in this row, those that have the word in sight. */
INLINE uint64_t in_sight(const uint8_t *row, uint64_t arcs, uint32_t wanted, int wide) {
#ifdef WIDE
    if (wide) return wide_in_sight(row, arcs, wanted);
#endif
    uint64_t mask = 0;
    for (unsigned arc = 0; arc < KEYS_AT_ONCE && arcs >> arc; arc++) mask |= (uint64_t)is_in_sight(load32(row + 4 * arc), wanted) << arc;
    return (void)wide, arcs & mask;
}

#endif
