// Number-theoretic transforms modulo p < 2^30. Values stay below 4p < 2^32, so reduction is lazy.
#pragma once
#include "simd.hpp"

namespace minlfsr {
namespace {

struct Twiddle {
    Lanes value, quotient;
};

inline Twiddle twiddle(Factor factor) { return {splat(factor.value), splat(factor.quotient)}; }
inline Twiddle twiddle(const NttTable& table, size_t index) {
    return twiddle({table.roots[index], table.quotients[index]});
}

// x * w in [0, 2p), for any 32-bit x.
template <bool Uniform = true>
inline Lanes times(Lanes x, const Twiddle& w, Lanes p) {
    Lanes odd = Uniform ? w.quotient : odd_lanes(w.quotient);
    Lanes quotient = high_halves(even_products(x, w.quotient), even_products(odd_lanes(x), odd));
    return x * w.value - quotient * p;
}
inline u32 times(u32 x, Factor w, u32 p) {
    return x * w.value - u32(u64(x) * w.quotient >> 32) * p;
}

// From [0, 2 * bound) to [0, bound).
inline u32 shrink(u32 x, u32 bound) { return x >= bound ? x - bound : x; }

// The backward butterfly is the transpose of the forward one, so one root table serves both.
// Forward values are below 4p, backward values below 2p.
template <bool Forward, bool Uniform = true>
inline void butterfly(Lanes& x, Lanes& y, const Twiddle& w, Lanes p) {
    Lanes twice = p + p;
    if (Forward) {
        Lanes u = shrink(x, twice);
        Lanes v = times<Uniform>(y, w, p);
        x = u + v;
        y = u - v + twice;
    } else {
        Lanes difference = x - y + twice;
        x = shrink(x + y, twice);
        y = times<Uniform>(difference, w, p);
    }
}

// The top level, whose root is 1.
template <bool Forward>
void radix2(u32* data, size_t half, const NttTable& table) {
    const Lanes twice = splat(2 * table.prime);
    for (u32* at = data; at < data + half; at += kLanes) {
        const Lanes x = Forward ? shrink(load<Lanes>(at), twice) : load<Lanes>(at);
        const Lanes y = Forward ? shrink(load<Lanes>(at + half), twice) : load<Lanes>(at + half);
        store(at, Forward ? x + y : shrink(x + y, twice));
        store(at + half, Forward ? x - y + twice : shrink(x - y + twice, twice));
    }
}

// Two levels on consecutive blocks of 4 * quarter values, numbered from `block`.
template <bool Forward>
void radix4(u32* data, size_t quarter, size_t block, size_t blocks, const NttTable table) {
    const Lanes p = splat(table.prime);
    for (size_t index = block; index < block + blocks; ++index, data += 4 * quarter) {
        const Twiddle outer = twiddle(table, index);
        const Twiddle left = twiddle(table, 2 * index);
        const Twiddle right = twiddle(table, 2 * index + 1);
        for (u32* at = data; at < data + quarter; at += kLanes) {
            Lanes a = load<Lanes>(at);
            Lanes b = load<Lanes>(at + quarter);
            Lanes c = load<Lanes>(at + 2 * quarter);
            Lanes d = load<Lanes>(at + 3 * quarter);
            if (Forward) {
                butterfly<true>(a, c, outer, p);
                butterfly<true>(b, d, outer, p);
            }
            butterfly<Forward>(a, b, left, p);
            butterfly<Forward>(c, d, right, p);
            if (!Forward) {
                butterfly<false>(a, c, outer, p);
                butterfly<false>(b, d, outer, p);
            }
            store(at, a);
            store(at + quarter, b);
            store(at + 2 * quarter, c);
            store(at + 3 * quarter, d);
        }
    }
}

// One of the levels within a vector, on two vectors of values from `position` on.
template <bool Forward, int Span>
inline void lane_level(Lanes& x, Lanes& y, size_t position, const NttTable& table, Lanes p) {
    const size_t index = position / (2 * Span);
    const Twiddle w{spread<Span>(table.roots + index), spread<Span>(table.quotients + index)};
    if (Forward) {
        transpose<Span>(x, y);
    }
    butterfly<Forward, Span != 1>(x, y, w, p);
    if (!Forward) {
        transpose<Span>(x, y);
    }
}

// Each level waits for the one before, so several groups go side by side.
template <bool Forward, size_t Groups, int Span>
inline void lane_levels_from(Lanes* x, Lanes* y, size_t position, const NttTable& table, Lanes p) {
    for (size_t g = 0; g < Groups; ++g) {
        lane_level<Forward, Span>(x[g], y[g], position + 2 * kLanes * g, table, p);
    }
    if constexpr (Span != (Forward ? 1 : kLanes / 2)) {
        lane_levels_from<Forward, Groups, Forward ? Span / 2 : 2 * Span>(x, y, position, table, p);
    }
}

// The lanes stay transposed: pointwise products do not mind.
template <bool Forward, size_t Groups>
__attribute__((flatten)) void lane_levels(u32* data, size_t size, size_t position,
                                          const NttTable table) {
    const Lanes p = splat(table.prime);
    for (size_t i = 0; i < size; i += 2 * kLanes * Groups) {
        Lanes x[Groups];
        Lanes y[Groups];
        for (size_t g = 0; g < Groups; ++g) {
            x[g] = load<Lanes>(data + i + 2 * g * kLanes);
            y[g] = load<Lanes>(data + i + (2 * g + 1) * kLanes);
        }
        lane_levels_from<Forward, Groups, Forward ? kLanes / 2 : 1>(x, y, position + i, table, p);
        for (size_t g = 0; g < Groups; ++g) {
            store(data + i + 2 * g * kLanes, Forward ? shrink(shrink(x[g], p + p), p) : x[g]);
            store(data + i + (2 * g + 1) * kLanes, Forward ? shrink(shrink(y[g], p + p), p) : y[g]);
        }
    }
}

template <bool Forward>
void last_levels(u32* data, size_t size, size_t position, const NttTable& table) {
    if (size >= 8 * kLanes) {
        lane_levels<Forward, 4>(data, size, position, table);
    } else if (size == 4 * kLanes) {
        lane_levels<Forward, 2>(data, size, position, table);
    } else {
        lane_levels<Forward, 1>(data, size, position, table);
    }
}

constexpr size_t kCacheBlock = 2048;

// Transforms `count` blocks of size kLanes * 4^k, depth first while they exceed the first-level
// cache.
template <bool Forward>
void transform_blocks(u32* data, size_t size, size_t block, size_t count, const NttTable& table) {
    if (size > kCacheBlock) {
        for (size_t i = 0; i < count; ++i, data += size) {
            if (Forward) {
                radix4<true>(data, size / 4, block + i, 1, table);
            }
            transform_blocks<Forward>(data, size / 4, 4 * (block + i), 4, table);
            if (!Forward) {
                radix4<false>(data, size / 4, block + i, 1, table);
            }
        }
        return;
    }
    const size_t total = size * count;
    const size_t position = size * block;
    if (Forward) {
        for (size_t quarter = size / 4; quarter >= kLanes; quarter /= 4, block *= 4, count *= 4) {
            radix4<true>(data, quarter, block, count, table);
        }
        last_levels<true>(data, total, position, table);
    } else {
        last_levels<false>(data, total, position, table);
        for (unsigned log = kLogLanes + 2; size_t(1) << log <= size; log += 2) {
            radix4<false>(data, size_t(1) << (log - 2), position >> log, total >> log, table);
        }
    }
}

// Transforms the whole, as block 0, or one half of it.
template <bool Forward>
void transform_half(u32* data, size_t size, size_t block, const NttTable& table) {
    if (unsigned(__builtin_ctzll(size)) % 2 == kLogLanes % 2) {
        return transform_blocks<Forward>(data, size, block, 1, table);
    }
    const Lanes p = splat(table.prime);
    const Twiddle w = twiddle(table, block);
    auto level = [&] {
        if (!block) {
            return radix2<Forward>(data, size / 2, table);
        }
        for (u32* at = data; at < data + size / 2; at += kLanes) {
            Lanes x = load<Lanes>(at);
            Lanes y = load<Lanes>(at + size / 2);
            butterfly<Forward>(x, y, w, p);
            store(at, x);
            store(at + size / 2, y);
        }
    };
    if (Forward) {
        level();
    }
    transform_blocks<Forward>(data, size / 2, 2 * block, 2, table);
    if (!Forward) {
        level();
    }
}

// Reads only the first `used` values, and gives values in [0, p).
void ntt_forward(u32* data, size_t size, size_t used, const NttTable& table) {
    const size_t half = size / 2;
    if (used > half || half < kSmallestNtt) {
        __builtin_memset(data + used, 0, 4 * (size - used));
        return transform_half<true>(data, size, 0, table);
    }
    // The top level would only copy the lower half.
    __builtin_memset(data + used, 0, 4 * (half - used));
    __builtin_memcpy(data + half, data, 4 * half);
    transform_half<true>(data, half, 0, table);
    transform_half<true>(data + half, half, 1, table);
}

// Leaves size * coefficient i at index -i.
void ntt_backward(u32* data, size_t size, const NttTable& table) {
    transform_half<false>(data, size, 0, table);
}

// out = sum of pairs[2k] * pairs[2k + 1] / 2^32, in [0, 2p). Eight products are below 2^63, and
// their Montgomery reduction lies in (-p, 2p).
void ntt_multiply(u32* out, const u32* const* pairs, size_t count, size_t size,
                  const NttTable& table) {
    const Lanes p = splat(table.prime);
    const Lanes inverse = splat(table.prime_inverse);
    for (size_t first = 0; first < count; first += 8) {
        const size_t last = smaller(count, first + 8);
        for (size_t i = 0; i < size; i += kLanes) {
            Longs even{}, odd{};
            for (size_t k = first; k < last; ++k) {
                Lanes x = load<Lanes>(pairs[2 * k] + i);
                Lanes y = load<Lanes>(pairs[2 * k + 1] + i);
                even += even_products(x, y);
                odd += even_products(odd_lanes(x), odd_lanes(y));
            }
            even -= even_products((Lanes)even_products((Lanes)even, inverse), p);
            odd -= even_products((Lanes)even_products((Lanes)odd, inverse), p);
            Lanes sum = shrink(high_halves(even, odd) + p, p + p);
            store(out + i, first ? shrink(sum + load<Lanes>(out + i), p + p) : sum);
        }
    }
}

void ntt_load32(u32* out, const u32* in, size_t count, u32 prime, Factor scale) {
    const Twiddle w = twiddle(scale);
    size_t i = 0;
    for (; i + kLanes <= count; i += kLanes) {
        store(out + i, times(load<Lanes>(in + i), w, splat(prime)));
    }
    for (; i < count; ++i) {
        out[i] = times(in[i], scale, prime);
    }
}

void ntt_load64(u32* out, const u64* in, size_t count, u32 prime, Factor low, Factor high) {
    const Twiddle w_low = twiddle(low);
    const Twiddle w_high = twiddle(high);
    const Lanes p = splat(prime);
    size_t i = 0;
    for (; i + kLanes <= count; i += kLanes) {
        Lanes a = load<Lanes>(in + i);
        Lanes b = load<Lanes>(in + i + kLanes / 2);
        store(out + i, times(halves<0>(a, b), w_low, p) + times(halves<1>(a, b), w_high, p));
    }
    for (; i < count; ++i) {
        out[i] = times(u32(in[i]), low, prime) + times(u32(in[i] >> 32), high, prime);
    }
}

// The sum of weights[j] * chunk j / 2^32, where chunk j of a value lies j planes on. Up to 21
// products of 58 bits are below 1.4 * 2^62, so the result is below 4p. Reads and writes whole
// vectors.
void ntt_load_chunks(u32* out, const u32* in, size_t count, size_t plane, const u32* weights,
                     size_t chunks, const NttTable& table) {
    const Lanes p = splat(table.prime);
    const Lanes inverse = splat(table.prime_inverse);
    for (size_t i = 0; i < count; i += kLanes) {
        Longs even{};
        Longs odd{};
        for (size_t j = 0; j < chunks; ++j) {
            const Lanes x = load<Lanes>(in + j * plane + i);
            even += even_products(x, splat(weights[j]));
            odd += even_products(odd_lanes(x), splat(weights[j]));
        }
        even -= even_products((Lanes)even_products((Lanes)even, inverse), p);
        odd -= even_products((Lanes)even_products((Lanes)odd, inverse), p);
        store(out + i, high_halves(even, odd) + p);
    }
}

void ntt_unload(u32* out, const u32* data, size_t size, size_t from, size_t count, u32 prime) {
    size_t i = 0;
    if (from == 0 && count) {
        out[i++] = shrink(data[0], prime);
    }
    for (; i + kLanes <= count; i += kLanes) {
        Lanes x = load<Lanes>(data + size - from - i - (kLanes - 1));
        store(out + i, shrink(reversed(x), splat(prime)));
    }
    for (; i < count; ++i) {
        out[i] = shrink(data[size - from - i], prime);
    }
}

}  // namespace
}  // namespace minlfsr
