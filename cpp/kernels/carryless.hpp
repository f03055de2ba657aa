// The carry-less product of lane I of one pair and lane J of another. simd.hpp includes this.
#pragma once

#if defined(MINLFSR_EXTENDED) && defined(__x86_64__)
#include <immintrin.h>
#elif defined(MINLFSR_EXTENDED)
#include <arm_neon.h>
#endif

namespace minlfsr {
namespace {

#if defined(MINLFSR_EXTENDED) && defined(__x86_64__)

template <int I, int J>
inline Pair carryless(Pair a, Pair b) {
    return (Pair)_mm_clmulepi64_si128((__m128i)a, (__m128i)b, I + 16 * J);
}

#elif defined(MINLFSR_EXTENDED)

template <int I, int J>
inline Pair carryless(Pair a, Pair b) {
    if (I == 1 && J == 1) {
        return (Pair)vreinterpretq_u64_p128(vmull_high_p64((poly64x2_t)a, (poly64x2_t)b));
    }
    return (Pair)vreinterpretq_u64_p128(vmull_p64((poly64_t)a[I], (poly64_t)b[J]));
}

#else

// Integer products of every fourth bit. With at most 15 bits set in one factor, a sum fits the four
// bits before the next, so its lowest bit is its parity. The top four bits of `a` go apart: they
// lie closer together than the bits that they meet, and so cause no carry at all.
// Inlined into the unrolled products, it would take minutes to compile.
__attribute__((noinline)) Pair software_carryless(u64 a, u64 b) {
    constexpr u64 fourth = 0x1111111111111111;
    const u64 top = a & u64(15) << 60;
    a ^= top;
    u64 low = 0;
    u64 high = 0;
#pragma GCC unroll 4
    for (unsigned k = 0; k < 4; ++k) {
        u128 sum = 0;
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; ++i) {
            sum ^= u128(a & fourth << i) * (b & fourth << (k - i) % 4);
        }
        const u128 apart = u128(top) * (b & fourth << k);
        low ^= (u64(sum) & fourth << k) ^ u64(apart);
        high ^= (u64(sum >> 64) & fourth << k) ^ u64(apart >> 64);
    }
    return Pair{low, high};
}

template <int I, int J>
inline Pair carryless(Pair a, Pair b) {
    return software_carryless(a[I], b[J]);
}

#endif

inline Pair carryless_words(u64 a, u64 b) { return carryless<0, 0>(Pair{a, 0}, Pair{b, 0}); }

}  // namespace
}  // namespace minlfsr
