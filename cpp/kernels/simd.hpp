// Vector types, and the operations that differ between instruction sets. Each set defines:
//   Lanes and Longs      32-bit and 64-bit lanes, of 256 bits in all or of 512
//   Quad                 four 64-bit lanes, for the binary kernels; AVX-512 has none of those
//   shrink(x, bound)     from [0, 2 * bound) to [0, bound), for bound <= 2^31
//   minimum(a, b)        the lesser in each lane, as unsigned numbers
//   even_products(a, b)  the 64-bit products of the even lanes
//   and the shuffles below, described where AVX2 defines them.
#pragma once
#include "kernels.hpp"

#if defined(__clang__) || __GNUC__ >= 12
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, decltype((a) | (b)){__VA_ARGS__})
#endif

namespace minlfsr {
namespace {

typedef u64 Pair __attribute__((vector_size(16)));

inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

}  // namespace
}  // namespace minlfsr

#include "carryless.hpp"
#if defined(MINLFSR_AVX512)
#include "simd_avx512.hpp"
#elif defined(MINLFSR_EXTENDED) && defined(__x86_64__)
#include "simd_avx2.hpp"
#else
#include "simd_halves.hpp"
#endif

namespace minlfsr {
namespace {

constexpr size_t kLanes = sizeof(Lanes) / 4;
constexpr unsigned kLogLanes = kLanes == 8 ? 3 : 4;

inline Lanes splat(u32 value) { return Lanes{} + value; }

// s / 2^32 modulo an odd m, for the sums s of the even and of the odd lanes. `inverse` is 1 / m
// modulo 2^32. The result lies in (-m, s / 2^32].
inline Lanes montgomery(Longs even, Longs odd, Lanes inverse, Lanes m) {
    even -= even_products((Lanes)even_products((Lanes)even, inverse), m);
    odd -= even_products((Lanes)even_products((Lanes)odd, inverse), m);
    return high_halves(even, odd);
}

// Calls job(i) for vectors that cover `count` values, at least Width. The last may overlap.
template <size_t Width, class Job>
inline void for_vectors(size_t count, Job job) {
    for (size_t i = 0; i + Width < count; i += Width) {
        job(i);
    }
    job(count - Width);
}

inline void xor_words(u64* out, const u64* in, size_t count) {
    size_t i = 0;
    for (; i + kLanes / 2 <= count; i += kLanes / 2) {
        store(out + i, load<Longs>(out + i) ^ load<Longs>(in + i));
    }
    for (; i < count; ++i) {
        out[i] ^= in[i];
    }
}

}  // namespace
}  // namespace minlfsr
