// Vector types, and the operations that differ between instruction sets. Each set defines:
//   Lanes and Quad       eight 32-bit and four 64-bit lanes
//   shrink(x, bound)     from [0, 2 * bound) to [0, bound), for bound <= 2^31
//   even_products(a, b)  the 64-bit products of lanes 0, 2, 4 and 6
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
#if defined(MINLFSR_EXTENDED) && defined(__x86_64__)
#include "simd_avx2.hpp"
#else
#include "simd_halves.hpp"
#endif

namespace minlfsr {
namespace {

inline Lanes splat(u32 value) { return Lanes{} + value; }

inline void xor_words(u64* out, const u64* in, size_t count) {
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        store(out + i, load<Quad>(out + i) ^ load<Quad>(in + i));
    }
    for (; i < count; ++i) {
        out[i] ^= in[i];
    }
}

}  // namespace
}  // namespace minlfsr
