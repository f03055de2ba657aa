// From residues modulo several primes to a number modulo m. products/ntt_primes.hpp has the proof.
#pragma once
#include "simd.hpp"

namespace minlfsr {
namespace {

// Reads and writes whole vectors.
void crt_turns(u32* out, const u32* const* residues, const float* reciprocals, size_t primes,
               size_t count) {
    typedef int Integers __attribute__((vector_size(kRegisterBytes)));
    typedef float Floats __attribute__((vector_size(kRegisterBytes)));
    for (size_t k = 0; k < count; k += kRegisterBytes / 4) {
        Floats sum = Floats{} + 0.01f;
        for (size_t i = 0; i < primes; ++i) {
            sum +=
                __builtin_convertvector(load<Integers>(residues[i] + k), Floats) * reciprocals[i];
        }
        store(out + k, __builtin_convertvector(sum, Integers));
    }
}

// Stores vector_at(k) over `count` words. For less than a vector, vector_at(0) is still called.
template <class Word, class VectorAt>
inline void store_all(Word* out, size_t count, VectorAt vector_at) {
    constexpr size_t width = sizeof(Lanes) / sizeof(Word);
    if (count < width) {
        const auto all = vector_at(0);
        __builtin_memcpy(out, &all, sizeof(Word) * count);
        return;
    }
    for_vectors<width>(count, [&](size_t k) { store(out + k, vector_at(k)); });
}

// Each of these gives the sum of weights[i] * digits[i][k], for up to seven digits below 2^30.
// They read whole vectors.

void weigh_masked32(u32* out, const u32* const* digits, const u64* weights, size_t places,
                    size_t count, u32 mask) {
    store_all(out, count, [&](size_t k) {
        Lanes sum{};
        for (size_t i = 0; i < places; ++i) {
            sum += load<Lanes>(digits[i] + k) * u32(weights[i]);
        }
        return sum & mask;
    });
}

void weigh_masked64(u64* out, const u32* const* digits, const u64* weights, size_t places,
                    size_t count, u64 mask) {
    store_all(out, count, [&](size_t k) {
        Longs low{};
        Longs high{};
        for (size_t i = 0; i < places; ++i) {
            const Lanes x = widened(digits[i] + k);
            const Lanes weight = (Lanes)(Longs{} + weights[i]);
            low += even_products(x, weight);
            high += even_products(x, odd_lanes(weight));
        }
        return (low + (high << 32)) & mask;
    });
}

// Divided by 2^64, in Montgomery's way. Weights go in pieces of 31 bits, whose sums fit a word.
void weigh_odd64(u64* out, const u32* const* digits, const u64* weights, size_t places,
                 size_t count, u64 modulus, u64 inverse) {
    constexpr size_t kPieces = 3;
    Lanes pieces[7][kPieces];
    for (size_t i = 0; i < places; ++i) {
        for (size_t j = 0; j < kPieces; ++j) {
            pieces[i][j] = splat(u32(weights[i] >> 31 * j) & 0x7fffffff);
        }
    }
    u64 sums[kPieces][kCrtChunk];
    for (size_t k = 0; k < count; k += kLanes / 2) {
        Longs sum[kPieces] = {};
        for (size_t i = 0; i < places; ++i) {
            const Lanes x = widened(digits[i] + k);
            for (size_t j = 0; j < kPieces; ++j) {
                sum[j] += even_products(x, pieces[i][j]);
            }
        }
        for (size_t j = 0; j < kPieces; ++j) {
            store(sums[j] + k, sum[j]);
        }
    }
    for (size_t k = 0; k < count; ++k) {
        u128 sum = 0;
        for (size_t j = 0; j < kPieces; ++j) {
            sum += u128(sums[j][k]) << 31 * j;
        }
        const u64 high = u64(sum >> 64);
        const u64 excess = u64(u128(u64(sum) * inverse) * modulus >> 64);
        out[k] = high - excess + (high < excess ? modulus : 0);
    }
}

// For a modulus m < 2^63, and digits whose sum is below 2^32. With each fraction at
// floor(2^32 weight / m), their weighted sum gives the quotient by m, or one less. The remainder is
// then below 2m, so its lowest 64 bits are enough.
void weigh_estimated(u64* out, const u32* const* digits, const u64* weights, const u32* fractions,
                     size_t places, size_t count, u64 modulus) {
    const Lanes m = (Lanes)(Longs{} + modulus);
    struct Weight {
        Lanes low, high, fraction;
    } parts[7];
    for (size_t i = 0; i < places; ++i) {
        parts[i] = {splat(u32(weights[i])), splat(u32(weights[i] >> 32)), splat(fractions[i])};
    }
    store_all(out, count, [&](size_t k) {
        Longs low{};
        Longs high{};
        Longs estimate{};
        for (size_t i = 0; i < places; ++i) {
            const Lanes x = widened(digits[i] + k);
            low += even_products(x, parts[i].low);
            high += even_products(x, parts[i].high);
            estimate += even_products(x, parts[i].fraction);
        }
        const Lanes quotient = odd_lanes((Lanes)estimate);
        low -= even_products(quotient, m);
        high -= even_products(quotient, odd_lanes(m));
        const Longs less = low + (high << 32) - modulus;
        return less + ((Longs{} - (less >> 63)) & modulus);
    });
}

}  // namespace
}  // namespace minlfsr
