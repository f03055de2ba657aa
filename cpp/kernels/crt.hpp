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

// Each of these gives the sum of weights[i] * digits[i][k], for up to seven digits below 2^30.

void weigh_masked32(u32* out, const u32* const* digits, const u64* weights, size_t places,
                    size_t count, u32 mask) {
    size_t k = 0;
    for (; k + kLanes <= count; k += kLanes) {
        Lanes sum{};
        for (size_t i = 0; i < places; ++i) {
            sum += load<Lanes>(digits[i] + k) * u32(weights[i]);
        }
        store(out + k, sum & mask);
    }
    for (; k < count; ++k) {
        u32 sum = 0;
        for (size_t i = 0; i < places; ++i) {
            sum += digits[i][k] * u32(weights[i]);
        }
        out[k] = sum & mask;
    }
}

void weigh_masked64(u64* out, const u32* const* digits, const u64* weights, size_t places,
                    size_t count, u64 mask) {
    size_t k = 0;
    for (; k + kLanes / 2 <= count; k += kLanes / 2) {
        Longs low{};
        Longs high{};
        for (size_t i = 0; i < places; ++i) {
            const Lanes x = widened(digits[i] + k);
            const Lanes weight = (Lanes)(Longs{} + weights[i]);
            low += even_products(x, weight);
            high += even_products(x, odd_lanes(weight));
        }
        store(out + k, (low + (high << 32)) & mask);
    }
    for (; k < count; ++k) {
        u64 sum = 0;
        for (size_t i = 0; i < places; ++i) {
            sum += digits[i][k] * weights[i];
        }
        out[k] = sum & mask;
    }
}

// Divided by 2^64, in Montgomery's way. Weights go in pieces of 31 bits, whose sums fit a word; a
// third piece is needed only from 2^62 on. Reads whole vectors.
template <size_t Pieces>
void weigh_odd(u64* out, const u32* const* digits, const u64* weights, size_t places, size_t count,
               u64 modulus, u64 inverse) {
    Lanes pieces[7][Pieces];
    for (size_t i = 0; i < places; ++i) {
        for (size_t j = 0; j < Pieces; ++j) {
            pieces[i][j] = splat(u32(weights[i] >> 31 * j) & 0x7fffffff);
        }
    }
    u64 sums[Pieces][kCrtChunk];
    for (size_t k = 0; k < count; k += kLanes / 2) {
        Longs sum[Pieces] = {};
        for (size_t i = 0; i < places; ++i) {
            const Lanes x = widened(digits[i] + k);
            for (size_t j = 0; j < Pieces; ++j) {
                sum[j] += even_products(x, pieces[i][j]);
            }
        }
        for (size_t j = 0; j < Pieces; ++j) {
            store(sums[j] + k, sum[j]);
        }
    }
    for (size_t k = 0; k < count; ++k) {
        u128 sum = 0;
        for (size_t j = 0; j < Pieces; ++j) {
            sum += u128(sums[j][k]) << 31 * j;
        }
        const u64 high = u64(sum >> 64);
        const u64 excess = u64(u128(u64(sum) * inverse) * modulus >> 64);
        out[k] = high - excess + (high < excess ? modulus : 0);
    }
}

void weigh_odd64(u64* out, const u32* const* digits, const u64* weights, size_t places,
                 size_t count, u64 modulus, u64 inverse) {
    const auto weigh = modulus >> 62 ? weigh_odd<3> : weigh_odd<2>;
    weigh(out, digits, weights, places, count, modulus, inverse);
}

}  // namespace
}  // namespace minlfsr
