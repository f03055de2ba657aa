// The vectors of simd.hpp, in AVX-512. simd_avx2.hpp describes the operations.
#pragma once
#include <immintrin.h>

#include "unaligned.hpp"

namespace minlfsr {
namespace {

constexpr size_t kRegisterBytes = 64;
typedef u32 Lanes __attribute__((vector_size(64)));
typedef u64 Longs __attribute__((vector_size(64)));

// GCC 12 warns of the unset operand in intrinsics that have no mask, so all of these have one.
constexpr __mmask8 kAllLongs = 0xff;
constexpr __mmask16 kEvenLanes = 0x5555;
constexpr __mmask16 kOddLanes = 0xaaaa;

inline Lanes shrink(Lanes x, Lanes bound) {
    const Lanes less = x - bound;
    return less < x ? less : x;
}
inline Longs even_products(Lanes a, Lanes b) {
    return (Longs)_mm512_maskz_mul_epu32(kAllLongs, (__m512i)a, (__m512i)b);
}

inline Lanes odd_lanes(Lanes x) {
    return SHUFFLE(x, x, 1, 1, 3, 3, 5, 5, 7, 7, 9, 9, 11, 11, 13, 13, 15, 15);
}
inline Lanes reversed(Lanes x) {
    return SHUFFLE(x, x, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}

inline Lanes high_halves(Longs even, Longs odd) {
    return (Lanes)_mm512_mask_shuffle_epi32((__m512i)odd, kEvenLanes, (__m512i)even, _MM_PERM_DDBB);
}

template <int Half>
inline Lanes halves(Lanes a, Lanes b) {
    const Lanes places = Lanes{0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30} + Half;
    return (Lanes)_mm512_permutex2var_epi32((__m512i)a, (__m512i)places, (__m512i)b);
}

inline Lanes widened(const u32* from) {
    return (Lanes)_mm512_maskz_cvtepu32_epi64(kAllLongs, load<__m256i>(from));
}

template <int Span>
inline void transpose(Lanes& x, Lanes& y) {
    const Longs a = (Longs)x;
    const Longs b = (Longs)y;
    if (Span == 8) {
        x = (Lanes)SHUFFLE(a, b, 0, 1, 2, 3, 8, 9, 10, 11);
        y = (Lanes)SHUFFLE(a, b, 4, 5, 6, 7, 12, 13, 14, 15);
    } else if (Span == 4) {
        x = (Lanes)SHUFFLE(a, b, 0, 1, 8, 9, 4, 5, 12, 13);
        y = (Lanes)SHUFFLE(a, b, 2, 3, 10, 11, 6, 7, 14, 15);
    } else if (Span == 2) {
        x = (Lanes)SHUFFLE(a, b, 0, 8, 2, 10, 4, 12, 6, 14);
        y = (Lanes)SHUFFLE(a, b, 1, 9, 3, 11, 5, 13, 7, 15);
    } else {
        x = (Lanes)_mm512_mask_shuffle_epi32((__m512i)a, kOddLanes, (__m512i)b, _MM_PERM_CCAA);
        y = high_halves(a, b);
    }
}

template <int S>
inline Lanes spread(const u32* values) {
    const Lanes x = load<Lanes>(values);
    return SHUFFLE(x, x, 0, 1 / S, 2 / S, 3 / S, 4 / S, 5 / S, 6 / S, 7 / S, 8 / S, 9 / S, 10 / S,
                   11 / S, 12 / S, 13 / S, 14 / S, 15 / S);
}

}  // namespace
}  // namespace minlfsr
