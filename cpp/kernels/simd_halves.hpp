// The vectors of simd.hpp, as two registers of 128 bits: SSE2, NEON, or the compiler's own.
// Compilers can split wider vectors themselves, but then shuffle them through memory.
#pragma once

#if defined(__x86_64__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace minlfsr {
namespace {

constexpr size_t kRegisterBytes = 16;
typedef u32 Four __attribute__((vector_size(16)));
typedef int SignedFour __attribute__((vector_size(16)));

template <class Half, class Lane>
struct Halves {
    Half low;
    Half high;

    template <class OtherHalf, class OtherLane>
    explicit operator Halves<OtherHalf, OtherLane>() const {
        return {(OtherHalf)low, (OtherHalf)high};
    }

    Lane operator[](size_t i) const {
        constexpr size_t half = sizeof(Half) / sizeof(Lane);
        return i < half ? low[i] : high[i - half];
    }
    Halves operator~() const { return {~low, ~high}; }
    Halves operator<<(int bits) const { return {low << bits, high << bits}; }
    Halves operator>>(int bits) const { return {low >> bits, high >> bits}; }

#define MINLFSR_LANEWISE(op)                                                                  \
    Halves operator op(Halves other) const { return {low op other.low, high op other.high}; } \
    Halves operator op(Lane other) const { return {low op other, high op other}; }            \
    void operator op## = (Halves other) { *this = *this op other; }
    MINLFSR_LANEWISE(+)
    MINLFSR_LANEWISE(-)
    MINLFSR_LANEWISE(*)
    MINLFSR_LANEWISE(&)
    MINLFSR_LANEWISE(|)
    MINLFSR_LANEWISE(^)
#undef MINLFSR_LANEWISE
};

using Lanes = Halves<Four, u32>;
using Quad = Halves<Pair, u64>;
using Longs = Quad;

template <class Vector>
inline Vector load(const void* from) {
    if constexpr (sizeof(Vector) == 32) {
        using Half = decltype(Vector::low);
        return {load<Half>(from), load<Half>(static_cast<const char*>(from) + 16)};
    } else {
        Vector value;
        __builtin_memcpy(&value, from, sizeof value);
        return value;
    }
}

template <class Vector>
inline void store(void* to, Vector value) {
    if constexpr (sizeof(Vector) == 32) {
        store(to, value.low);
        store(static_cast<char*>(to) + 16, value.high);
    } else {
        __builtin_memcpy(to, &value, sizeof value);
    }
}

inline Four shrink(Four x, Four bound) {
    const Four less = x - bound;
#ifdef __aarch64__
    return (Four)vminq_u32((uint32x4_t)x, (uint32x4_t)less);
#else
    return less + (bound & (Four)((SignedFour)less >> 31));
#endif
}

inline Pair even_products(Four a, Four b) {
#if defined(__x86_64__)
    return (Pair)_mm_mul_epu32((__m128i)a, (__m128i)b);
#elif defined(__aarch64__)
    return (Pair)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
#else
    return Pair{u64(a[0]) * b[0], u64(a[2]) * b[2]};
#endif
}

inline Four high_halves(Pair even, Pair odd) {
#ifdef __aarch64__
    return SHUFFLE((Four)even, (Four)odd, 1, 5, 3, 7);
#else
    return (Four)(even >> 32 | (odd & ~u64(0) << 32));
#endif
}

inline Lanes minimum(Lanes a, Lanes b) {
    return {a.low < b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
}
inline Lanes opaque(Lanes x) { return x; }
inline Lanes shrink(Lanes x, Lanes bound) {
    return {shrink(x.low, bound.low), shrink(x.high, bound.high)};
}
inline Quad even_products(Lanes a, Lanes b) {
    return {even_products(a.low, b.low), even_products(a.high, b.high)};
}
inline Lanes high_halves(Quad even, Quad odd) {
    return {high_halves(even.low, odd.low), high_halves(even.high, odd.high)};
}
inline Lanes odd_lanes(Lanes x) {
    return {SHUFFLE(x.low, x.low, 1, 1, 3, 3), SHUFFLE(x.high, x.high, 1, 1, 3, 3)};
}
inline Lanes load_odd(const u32* from) { return odd_lanes(load<Lanes>(from)); }
inline Lanes reversed(Lanes x) {
    return {SHUFFLE(x.high, x.high, 3, 2, 1, 0), SHUFFLE(x.low, x.low, 3, 2, 1, 0)};
}

template <int Half>
inline Lanes halves(Lanes a, Lanes b) {
    return {SHUFFLE(a.low, a.high, Half, 2 + Half, 4 + Half, 6 + Half),
            SHUFFLE(b.low, b.high, Half, 2 + Half, 4 + Half, 6 + Half)};
}

inline Lanes widened(const u32* from) {
    const Four x = load<Four>(from);
    return {SHUFFLE(x, Four{}, 0, 4, 1, 5), SHUFFLE(x, Four{}, 2, 6, 3, 7)};
}

template <int I>
inline Quad gathered(Pair a, Pair b, Pair c, Pair d) {
    return {SHUFFLE(a, b, I, 2 + I), SHUFFLE(c, d, I, 2 + I)};
}

inline void interleave(Four& x, Four& y) {
    const Four a = x;
    x = SHUFFLE(a, y, 0, 4, 1, 5);
    y = SHUFFLE(a, y, 2, 6, 3, 7);
}

template <int Span>
inline void mix(Lanes& x, Lanes& y) {
    if (Span == 4) {
        const Four upper = x.high;
        x.high = y.low;
        y.low = upper;
    } else {
        interleave(x.low, y.low);
        interleave(x.high, y.high);
    }
}

template <int Span>
inline void unmix(Lanes& x, Lanes& y) {
    if (Span == 4) {
        return mix<4>(x, y);
    }
    const Lanes low{x.low, y.low};
    const Lanes high{x.high, y.high};
    x = halves<0>(low, high);
    y = halves<1>(low, high);
}

template <int Span>
inline Lanes spread(const u32* values) {
    const Four x = load<Four>(values);
    return Span == 4   ? Lanes{SHUFFLE(x, x, 0, 0, 0, 0), SHUFFLE(x, x, 1, 1, 1, 1)}
           : Span == 2 ? Lanes{SHUFFLE(x, x, 0, 1, 0, 1), SHUFFLE(x, x, 2, 3, 2, 3)}
                       : load<Lanes>(values);
}

template <int Span>
inline Lanes odd_spread(const u32* values) {
    return spread<Span>(Span == 4 ? values : values + 1);
}

inline u32 gather_bits(const u8* bits) {
    u32 word = 0;
    for (int i = 0; i < 4; ++i) {
        word |= u32(load<u64>(bits + 8 * i) * 0x0102040810204080 >> 56) << 8 * i;
    }
    return word;
}

}  // namespace
}  // namespace minlfsr
