// Arithmetic in GF(2^d), on elements of one or two words, modulo any polynomial.
#pragma once
#include "simd.hpp"

namespace minlfsr {
namespace {

// A product of two-word polynomials, or a sum of them.
struct DoublePair {
    Pair low{};
    Pair middle{};
    Pair high{};

    void add(Pair x, Pair y) {
        low ^= carryless<0, 0>(x, y);
        middle ^= carryless<0, 1>(x, y) ^ carryless<1, 0>(x, y);
        high ^= carryless<1, 1>(x, y);
    }
    Pair lower_half() const { return low ^ SHUFFLE(middle, Pair{}, 2, 0); }
    Pair upper_half() const { return high ^ SHUFFLE(middle, Pair{}, 1, 2); }
};

inline Pair shifted_up(Pair x, unsigned bits) {
    return x << bits | (SHUFFLE(x, Pair{}, 2, 0) >> 1) >> (63 - bits);
}

inline Pair shifted_down(Pair x, unsigned bits) {
    return x >> bits | (SHUFFLE(x, Pair{}, 1, 2) << 1) << (63 - bits);
}

// Barrett's reduction of a product that has been shifted like the modulus, and the shift back.
inline u64 reduced(Pair product, const BinaryModulus& modulus) {
    const Pair constants{modulus.lower_terms[0], modulus.reciprocal[0]};
    const Pair quotient = carryless<1, 1>(product, constants) ^ product;
    return (carryless<1, 0>(quotient, constants) ^ product)[0] >> modulus.shift;
}

inline Pair reduced(Pair lower, Pair upper, const BinaryModulus& modulus) {
    DoublePair estimate;
    estimate.add(upper, load<Pair>(modulus.reciprocal));
    DoublePair multiple;
    multiple.add(estimate.upper_half() ^ upper, load<Pair>(modulus.lower_terms));
    return shifted_down(multiple.lower_half() ^ lower, modulus.shift);
}

inline Pair shifted_and_reduced(Pair lower, Pair upper, const BinaryModulus& modulus) {
    const Pair carried = (SHUFFLE(lower, Pair{}, 1, 2) >> 1) >> (63 - modulus.shift);
    return reduced(shifted_up(lower, modulus.shift), shifted_up(upper, modulus.shift) | carried,
                   modulus);
}

void binary_combine1(u64* out, const u64* a, const u64* f, const u64* b, const u64* g, size_t count,
                     const BinaryModulus& given) {
    const BinaryModulus modulus = given;
    const Pair factors{*a << modulus.shift, *b << modulus.shift};
    for (size_t i = 0; i < count; ++i) {
        out[i] = reduced(
            carryless<0, 0>(factors, Pair{f[i], 0}) ^ carryless<1, 0>(factors, Pair{g[i], 0}),
            modulus);
    }
}

void binary_combine2(u64* out, const u64* a, const u64* f, const u64* b, const u64* g, size_t count,
                     const BinaryModulus& given) {
    const BinaryModulus modulus = given;
    const Pair first = shifted_up(load<Pair>(a), modulus.shift);
    const Pair second = shifted_up(load<Pair>(b), modulus.shift);
    for (size_t i = 0; i < count; ++i) {
        DoublePair sum;
        sum.add(first, load<Pair>(f + 2 * i));
        sum.add(second, load<Pair>(g + 2 * i));
        store(out + 2 * i, reduced(sum.lower_half(), sum.upper_half(), modulus));
    }
}

void binary_dot1(u64* out, const u64* f, const u64* last, size_t count,
                 const BinaryModulus& modulus) {
    Pair sum{};
    for (size_t i = 0; i < count; ++i) {
        sum ^= carryless_words(f[i], *(last - i));
    }
    *out = reduced(shifted_up(sum, modulus.shift), modulus);
}

void binary_dot2(u64* out, const u64* f, const u64* last, size_t count,
                 const BinaryModulus& modulus) {
    DoublePair sum;
    for (size_t i = 0; i < count; ++i) {
        sum.add(load<Pair>(f + 2 * i), load<Pair>(last - 2 * i));
    }
    store(out, shifted_and_reduced(sum.lower_half(), sum.upper_half(), modulus));
}

// Each product takes `slot` words.
void binary_reduce1(u64* out, const u64* products, size_t slot, size_t count,
                    const BinaryModulus& given) {
    const BinaryModulus modulus = given;
    for (size_t i = 0; i < count; ++i) {
        const Pair product{products[i * slot], slot == 2 ? products[2 * i + 1] : 0};
        out[i] = reduced(shifted_up(product, modulus.shift), modulus);
    }
}

void binary_reduce2(u64* out, const u64* products, size_t slot, size_t count,
                    const BinaryModulus& given) {
    const BinaryModulus modulus = given;
    for (size_t i = 0; i < count; ++i) {
        const u64* product = products + i * slot;
        store(out + 2 * i,
              shifted_and_reduced(load<Pair>(product), load<Pair>(product + 2), modulus));
    }
}

}  // namespace
}  // namespace minlfsr
