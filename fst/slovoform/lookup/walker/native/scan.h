/* Test many arcs of a state at once. An answer is a mask, with one bit for each arc.
 *
 * Each scan has a portable version and one for AVX2. The argument `avx2` picks between them. It is
 * a constant wherever they are inlined, so the choice costs nothing. Define SLOVOFORM_NO_AVX2 to
 * build only the portable versions, as every processor but x86-64 does. */
#ifndef SLOVOFORM_SCAN_H
#define SLOVOFORM_SCAN_H

#include "machine.h"

enum { ARCS_PER_SCAN = 64 }; /* The bits of a mask. */

#if defined(__GNUC__) && defined(__x86_64__) && !defined(SLOVOFORM_NO_AVX2)
#include <immintrin.h>

/* Marks a function that may use AVX2. It is defined only if such functions can be built. */
#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2")))

/* Do what `arcs_with_key` does, for 32 keys in each instruction. */
WITH_AVX2 static inline uint64_t arcs_with_key_avx2(const uint8_t *keys, size_t count,
                                                    uint8_t key) {
    const __m256i *halves = (const __m256i *)keys;
    __m256i wanted = _mm256_set1_epi8((char)key);
    __m256i low_matches = _mm256_cmpeq_epi8(_mm256_loadu_si256(halves), wanted);
    __m256i high_matches = _mm256_cmpeq_epi8(_mm256_loadu_si256(halves + 1), wanted);
    uint64_t low = (uint32_t)_mm256_movemask_epi8(low_matches);
    uint64_t high = (uint32_t)_mm256_movemask_epi8(high_matches);
    /* The bytes past `count` are not keys, so their bits are cleared. */
    return _bzhi_u64(low | (high << 32), (unsigned)count);
}

/* Do what `arcs_that_fit` does, for 8 arcs in each instruction. */
WITH_AVX2 static inline uint64_t arcs_that_fit_avx2(const uint8_t *lookaheads, uint64_t arcs,
                                                    uint32_t wanted) {
    uint64_t misfits = 0;
    for (unsigned arc = 0; arc < ARCS_PER_SCAN && arcs >> arc; arc += 8) {
        __m256i eight = _mm256_loadu_si256((const __m256i *)(lookaheads + FIELD_SIZE * arc));
        __m256i shared = _mm256_and_si256(eight, _mm256_set1_epi32((int)wanted));
        /* Isolate the three sets. One of them is empty just if the least of them is zero. */
        __m256i first = _mm256_slli_epi32(shared, 32 - FIRST_BITS);
        __m256i second = _mm256_and_si256(shared, _mm256_set1_epi32(SECOND_SET));
        __m256i length = _mm256_srli_epi32(shared, FIRST_BITS + SECOND_BITS);
        __m256i least = _mm256_min_epu32(_mm256_min_epu32(first, length), second);
        __m256i is_empty = _mm256_cmpeq_epi32(least, _mm256_setzero_si256());
        misfits |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(is_empty)) << arc;
    }
    return arcs & ~misfits;
}
#endif

/* Find the arcs that have this key, among `count` that are at most ARCS_PER_SCAN. */
INLINE uint64_t arcs_with_key(const uint8_t *keys, size_t count, uint8_t key, bool avx2) {
#ifdef WITH_AVX2
    if (avx2) return arcs_with_key_avx2(keys, count, key);
#endif
    (void)avx2;
    uint64_t matches = 0;
    for (size_t arc = 0; arc < count; arc++) {
        uint64_t bit = keys[arc] == key ? 1 : 0;
        matches |= bit << arc;
    }
    return matches;
}

/* Tell whether an analysis lookahead has one of the wanted bits in each of its three sets. */
INLINE bool lookahead_fits(uint32_t lookahead, uint32_t wanted) {
    uint32_t shared = lookahead & wanted;
    bool first_fits = shared & FIRST_SET;
    bool second_fits = shared & SECOND_SET;
    bool length_fits = shared & LENGTH_SET;
    /* `&&` would make three branches that are hard to predict, where `&` makes one. */
    return first_fits & second_fits & length_fits;
}

/* Find those of `arcs` whose lookahead fits. `lookaheads` has one for each arc. */
INLINE uint64_t arcs_that_fit(const uint8_t *lookaheads, uint64_t arcs, uint32_t wanted,
                              bool avx2) {
#ifdef WITH_AVX2
    if (avx2) return arcs_that_fit_avx2(lookaheads, arcs, wanted);
#endif
    (void)avx2;
    uint64_t fitting = 0;
    for (unsigned arc = 0; arc < ARCS_PER_SCAN && arcs >> arc; arc++) {
        uint64_t bit = lookahead_fits(load32(lookaheads + FIELD_SIZE * arc), wanted) ? 1 : 0;
        fitting |= bit << arc;
    }
    return arcs & fitting;
}

#endif
