// The vectors of simd.hpp, in AVX2.
#pragma once
#include <immintrin.h>

#include "unaligned.hpp"

namespace minlfsr {
namespace {

constexpr size_t kRegisterBytes = 32;
typedef u32 Lanes __attribute__((vector_size(32)));
typedef u64 Quad __attribute__((vector_size(32)));
using Longs = Quad;

inline Lanes minimum(Lanes a, Lanes b) { return (Lanes)_mm256_min_epu32((__m256i)a, (__m256i)b); }
inline Lanes shrink(Lanes x, Lanes bound) { return minimum(x, x - bound); }

// Hides how x was made. GCC would spread a difference over the sums that use it, at more cost.
inline Lanes opaque(Lanes x) {
    asm("" : "+x"(x));
    return x;
}

inline Quad even_products(Lanes a, Lanes b) {
    return (Quad)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

// The odd lanes, where even_products() reads them.
inline Lanes odd_lanes(Lanes x) { return SHUFFLE(x, x, 1, 1, 3, 3, 5, 5, 7, 7); }
// The same from memory, where the load does the shuffle. Compilers would shuffle a copy instead.
inline Lanes load_odd(const u32* from) {
    Lanes x;
    asm("vmovshdup %1, %0" : "=x"(x) : "m"(*reinterpret_cast<const u32(*)[8]>(from)));
    return x;
}

inline Lanes reversed(Lanes x) { return SHUFFLE(x, x, 7, 6, 5, 4, 3, 2, 1, 0); }

// The upper halves of each 64-bit lane, from `even` and `odd` in turn.
inline Lanes high_halves(Quad even, Quad odd) {
    return (Lanes)_mm256_blend_epi32((__m256i)odd_lanes((Lanes)even), (__m256i)odd, 0xaa);
}

// The lower (0) or upper (1) halves of eight words, in order.
template <int Half>
inline Lanes halves(Lanes a, Lanes b) {
    const Quad mixed = (Quad)_mm256_shuffle_ps((__m256)a, (__m256)b, Half ? 0xdd : 0x88);
    return (Lanes)SHUFFLE(mixed, mixed, 0, 2, 1, 3);
}

// Four 32-bit values, each in a 64-bit lane.
inline Lanes widened(const u32* from) { return (Lanes)_mm256_cvtepu32_epi64(load<__m128i>(from)); }

// Lane I of each of four pairs.
template <int I>
inline Quad gathered(Pair a, Pair b, Pair c, Pair d) {
    const Quad even = (Quad)_mm256_set_m128i((__m128i)c, (__m128i)a);
    const Quad odd = (Quad)_mm256_set_m128i((__m128i)d, (__m128i)b);
    return SHUFFLE(even, odd, I, 4 + I, 2 + I, 6 + I);
}

// In each half, the carry-less product of lane I of `a` and lane 0 of `b`. Without VPCLMULQDQ it
// serves only to test the code that uses it.
template <int I>
inline Quad carryless_twice(Quad a, Quad b) {
#ifdef __VPCLMULQDQ__
    return (Quad)_mm256_clmulepi64_epi128((__m256i)a, (__m256i)b, I);
#else
    const Pair low = carryless_words(a[I], b[0]);
    const Pair high = carryless_words(a[2 + I], b[2]);
    return Quad{low[0], low[1], high[0], high[1]};
#endif
}

// Brings partners that were Span apart into the same lane of x and y. It is called for each span
// in turn, from the widest down.
template <int Span>
inline void mix(Lanes& x, Lanes& y) {
    const Lanes a = x;
    const Lanes b = y;
    if (Span == 4) {
        x = (Lanes)SHUFFLE((Quad)a, (Quad)b, 0, 1, 4, 5);
        y = (Lanes)SHUFFLE((Quad)a, (Quad)b, 2, 3, 6, 7);
    } else {
        x = SHUFFLE(a, b, 0, 8, 1, 9, 4, 12, 5, 13);
        y = SHUFFLE(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
    }
}

template <int Span>
inline void unmix(Lanes& x, Lanes& y) {
    if (Span == 4) {
        return mix<4>(x, y);
    }
    const __m256 a = (__m256)x;
    x = (Lanes)_mm256_shuffle_ps(a, (__m256)y, 0x88);
    y = (Lanes)_mm256_shuffle_ps(a, (__m256)y, 0xdd);
}

// One value for each block of 2 * Span, in the lanes where mix<Span>() puts that block.
template <int Span>
inline Lanes spread(const u32* values) {
    const Lanes x = load<Lanes>(values);
    return Span == 4   ? SHUFFLE(x, x, 0, 0, 0, 0, 1, 1, 1, 1)
           : Span == 2 ? (Lanes)SHUFFLE((Quad)x, (Quad)x, 0, 0, 1, 1)
                       : x;
}

// The odd lanes of that. It may read one value more.
template <int Span>
inline Lanes odd_spread(const u32* values) {
    return spread<Span>(Span == 4 ? values : values + 1);
}

// The lowest bits of 32 bytes.
inline u32 gather_bits(const u8* bits) {
    return u32(_mm256_movemask_epi8((__m256i)(load<Quad>(bits) << 7)));
}

}  // namespace
}  // namespace minlfsr
