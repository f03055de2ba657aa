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
constexpr __mmask16 kAllLanes = 0xffff;

inline Lanes minimum(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes shrink(Lanes x, Lanes bound) { return minimum(x - bound, x); }
inline Lanes opaque(Lanes x) {
    asm("" : "+v"(x));
    return x;
}
inline Longs even_products(Lanes a, Lanes b) {
    return (Longs)_mm512_maskz_mul_epu32(kAllLongs, (__m512i)a, (__m512i)b);
}

inline Lanes odd_lanes(Lanes x) {
    return SHUFFLE(x, x, 1, 1, 3, 3, 5, 5, 7, 7, 9, 9, 11, 11, 13, 13, 15, 15);
}
inline Lanes load_odd(const u32* from) {
    Lanes x;
    asm("vmovshdup %1, %0" : "=v"(x) : "m"(*reinterpret_cast<const u32(*)[16]>(from)));
    return x;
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

// Here every level interleaves x and y. Blocks then take turns along the lanes, so their roots
// need no shuffle.
template <int Span>
inline void mix(Lanes& x, Lanes& y) {
    const Lanes a = x;
    x = SHUFFLE(a, y, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    y = SHUFFLE(a, y, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

template <int Span>
inline void unmix(Lanes& x, Lanes& y) {
    const Lanes a = x;
    x = halves<0>(a, y);
    y = halves<1>(a, y);
}

template <int Span>
inline Lanes spread(const u32* values) {
    if (Span == 8) {
        return (Lanes)(Longs{} + load<u64>(values));
    }
    if (Span == 4) {
        return (Lanes)_mm512_maskz_broadcast_i32x4(kAllLanes, load<__m128i>(values));
    }
    if (Span == 2) {
        return (Lanes)_mm512_maskz_broadcast_i64x4(kAllLongs, load<__m256i>(values));
    }
    return load<Lanes>(values);
}

template <int Span>
inline Lanes odd_spread(const u32* values) {
    return spread<Span>(values + 1);
}

}  // namespace
}  // namespace minlfsr
