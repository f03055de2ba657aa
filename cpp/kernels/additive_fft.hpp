// The additive FFT of Lin, Chung and Han over GF(2^64) = GF(2)[t] / (t^64 + t^4 + t^3 + t + 1).
// A polynomial in z is read as one in X = z^4, so each coefficient is a vector of four elements
// and no level has to shuffle lanes.
#pragma once
#include "simd.hpp"

namespace minlfsr {
namespace {

inline u64 cantor_point(const CantorPoints& points, size_t index) {
    return points.low[index % 4096] ^ points.high[index / 4096];
}

// Reduces four products of two elements, so of at most 127 bits.
inline Quad reduce_halves(Quad low, Quad high) {
    high ^= (high >> 61) ^ (high >> 60);
    high ^= high + high;
    return low ^ high ^ (high << 3);
}

inline Quad reduce_products(Pair a, Pair b, Pair c, Pair d) {
    return reduce_halves(gathered<0>(a, b, c, d), gathered<1>(a, b, c, d));
}

inline Quad field_times(const u64* values, Pair factor) {
#ifdef MINLFSR_VPCLMUL
    const Quad factors = Quad{} + factor[0];
    const Quad even = carryless_twice<0>(load<Quad>(values), factors);
    const Quad odd = carryless_twice<1>(load<Quad>(values), factors);
    return reduce_halves(SHUFFLE(even, odd, 0, 4, 2, 6), SHUFFLE(even, odd, 1, 5, 3, 7));
#else
    Pair low = load<Pair>(values);
    Pair high = load<Pair>(values + 2);
    return reduce_products(carryless<0, 0>(low, factor), carryless<1, 0>(low, factor),
                           carryless<0, 0>(high, factor), carryless<1, 0>(high, factor));
#endif
}

// Between the monomial basis and products of subspace polynomials, on `total` words that hold
// polynomials of 2^log coefficients of `unit` words each. For K a power of two the subspace
// polynomial is X^(2^K) + X: expand in its powers, then convert within and across the digits.
template <bool Forward>
void change_basis(u64* data, size_t total, unsigned log, size_t unit) {
    if (log <= 1) {
        return;
    }
    const size_t size = unit << log;
    if (total > size && total > 2048) {
        change_basis<Forward>(data, total / 2, log, unit);
        return change_basis<Forward>(data + total / 2, total / 2, log, unit);
    }
    const unsigned inner = 1u << (31 - __builtin_clz(log - 1));
    auto expand = [&](size_t half) {
        const size_t step = half >> inner;
        auto add = [](u64* out, const u64* in, size_t count) {
            for (size_t i = 0; i < count; i += 4) {
                store(out + i, load<Quad>(out + i) ^ load<Quad>(in + i));
            }
        };
        for (u64* block = data; block < data + total; block += 2 * half) {
            if (Forward) {
                add(block + half, block + 2 * half - step, step);
            }
            add(block + step, block + half, half - step);
            if (!Forward) {
                add(block + half, block + 2 * half - step, step);
            }
        }
    };
    if (Forward) {
        for (size_t half = size / 2; half >= unit << inner; half /= 2) {
            expand(half);
        }
    }
    change_basis<Forward>(data, total, log - inner, unit << inner);
    change_basis<Forward>(data, total, inner, unit);
    if (!Forward) {
        for (size_t half = unit << inner; half < size; half *= 2) {
            expand(half);
        }
    }
}

template <bool Forward>
void additive_level(u64* data, size_t half, size_t block, size_t count,
                    const CantorPoints& points) {
    for (size_t index = block; index < block + count; ++index, data += 2 * half) {
        const Pair factor{cantor_point(points, 2 * index), 0};
        for (u64* at = data; at < data + half; at += 4) {
            Quad x = load<Quad>(at);
            Quad y = load<Quad>(at + half);
            if (!Forward) {
                store(at + half, y ^ x);
            }
            if (index) {
                x ^= field_times(at + half, factor);
            }
            store(at, x);
            if (Forward) {
                store(at + half, y ^ x);
            }
        }
    }
}

template <bool Forward>
void additive_block(u64* data, unsigned log, size_t block, const CantorPoints& points) {
    const size_t half = size_t(2) << log;
    if (log > 9) {
        if (Forward) {
            additive_level<true>(data, half, block, 1, points);
        }
        additive_block<Forward>(data, log - 1, 2 * block, points);
        additive_block<Forward>(data + half, log - 1, 2 * block + 1, points);
        if (!Forward) {
            additive_level<false>(data, half, block, 1, points);
        }
        return;
    }
    for (unsigned i = 0; i < log; ++i) {
        const unsigned depth = Forward ? i : log - 1 - i;
        additive_level<Forward>(data, half >> depth, block << depth, size_t(1) << depth, points);
    }
}

// Reads only the first `used` words. The levels above them would just copy them to each block.
void additive_forward(u64* data, unsigned log_size, size_t used, const CantorPoints& points) {
    unsigned log = 0;
    while (size_t(4) << log < used) {
        ++log;
    }
    const size_t size = size_t(4) << log;
    __builtin_memset(data + used, 0, 8 * (size - used));
    change_basis<true>(data, size, log, 4);
    for (size_t block = size_t(1) << (log_size - log); block--;) {
        if (block) {
            __builtin_memcpy(data + block * size, data, 8 * size);
        }
        additive_block<true>(data + block * size, log, block, points);
    }
}

void additive_backward(u64* data, unsigned log_size, const CantorPoints& points) {
    additive_block<false>(data, log_size, 0, points);
    change_basis<false>(data, size_t(4) << log_size, log_size, 4);
}

// A sum of products of two-term polynomials, by Karatsuba's three multiplications.
struct LinearProducts {
    Pair low{}, high{}, folded{};

    void add(Pair x, Pair y) {
        low ^= carryless<0, 0>(x, y);
        high ^= carryless<1, 1>(x, y);
        const Pair sums = SHUFFLE(x, y, 0, 2) ^ SHUFFLE(x, y, 1, 3);
        folded ^= carryless<0, 1>(sums, sums);
    }
    Pair middle() const { return folded ^ low ^ high; }
};

// At each point w: the sum of pairs[2k] * pairs[2k + 1] modulo z^4 - w.
void additive_multiply(u64* out, const u64* const* pairs, size_t count, size_t size,
                       const CantorPoints& points) {
    for (size_t i = 0; i < size; ++i) {
        LinearProducts low, high, folded;
        for (size_t k = 0; k < count; ++k) {
            const u64* f = pairs[2 * k] + 4 * i;
            const u64* g = pairs[2 * k + 1] + 4 * i;
            const Pair f0 = load<Pair>(f);
            const Pair f1 = load<Pair>(f + 2);
            const Pair g0 = load<Pair>(g);
            const Pair g1 = load<Pair>(g + 2);
            low.add(f0, g0);
            high.add(f1, g1);
            folded.add(f0 ^ f1, g0 ^ g1);
        }
        const Pair sum[7] = {low.low,
                             low.middle(),
                             low.high ^ folded.low ^ low.low ^ high.low,
                             folded.middle() ^ low.middle() ^ high.middle(),
                             high.low ^ folded.high ^ low.high ^ high.high,
                             high.middle(),
                             high.high};
        const Quad top = reduce_products(sum[4], sum[5], sum[6], Pair{});
        const u64 point = cantor_point(points, i);
        store(out + 4 * i, reduce_products(sum[0] ^ carryless_words(top[0], point),
                                           sum[1] ^ carryless_words(top[1], point),
                                           sum[2] ^ carryless_words(top[2], point), sum[3]));
    }
}

constexpr AdditiveKernels kAdditiveKernels = {additive_forward, additive_multiply,
                                              additive_backward};

}  // namespace
}  // namespace minlfsr
