// The levels of a transform modulo p < 2^30. Values stay below 4p < 2^32, so reduction is lazy.
// A level turns block b into its halves, blocks 2b and 2b + 1, by root number b.
#pragma once
#include "simd.hpp"

namespace minlfsr {
namespace {

// `odd_quotient` has the quotient's odd lanes where even_products() reads them.
struct Twiddle {
    Lanes value, quotient, odd_quotient;
};

inline Twiddle twiddle(Factor factor) {
    return {splat(factor.value), splat(factor.quotient), splat(factor.quotient)};
}
inline Twiddle twiddle(const NttTable& table, size_t index) {
    return twiddle({table.roots[index], table.quotients[index]});
}

// x * w / p, rounded down, or one less.
inline Lanes quotient_of(Lanes x, const Twiddle& w) {
    return high_halves(even_products(x, w.quotient), even_products(odd_lanes(x), w.odd_quotient));
}

// x * w in [0, 2p), for any 32-bit x.
inline Lanes times(Lanes x, const Twiddle& w, Lanes p) {
    return x * w.value - quotient_of(x, w) * p;
}

// The backward butterfly is the transpose of the forward one, so one root table serves both.
// Forward values are below 4p, backward values below 2p.
// A product takes some 20 cycles, so several go side by side, a stage at a time.
template <bool Forward, size_t Count>
inline void butterflies(Lanes* x, Lanes* y, const Twiddle* w, Lanes p) {
    const Lanes twice = p + p;
    Lanes quotients[Count];
    for (size_t i = 0; i < Count; ++i) {
        if (!Forward) {
            const Lanes difference = x[i] - y[i] + twice;
            x[i] = shrink(x[i] + y[i], twice);
            y[i] = difference;
        }
        quotients[i] = quotient_of(y[i], w[i]);
    }
    for (size_t i = 0; i < Count; ++i) {
        y[i] = opaque(y[i] * w[i].value - quotients[i] * p);
    }
    for (size_t i = 0; Forward && i < Count; ++i) {
        const Lanes u = shrink(x[i], twice);
        x[i] = u + y[i];
        y[i] = u - y[i] + twice;
    }
}

// One level, on block 0, whose root is 1.
template <bool Forward>
void top_level(u32* data, size_t half, const NttTable& table) {
    const Lanes twice = splat(2 * table.prime);
    for (u32* at = data; at < data + half; at += kLanes) {
        const Lanes x = Forward ? shrink(load<Lanes>(at), twice) : load<Lanes>(at);
        const Lanes y = Forward ? shrink(load<Lanes>(at + half), twice) : load<Lanes>(at + half);
        store(at, Forward ? x + y : shrink(x + y, twice));
        store(at + half, Forward ? x - y + twice : shrink(x - y + twice, twice));
    }
}

// One level, on block number `block`.
template <bool Forward>
void radix2(u32* data, size_t half, size_t block, const NttTable& table) {
    if (!block) {
        return top_level<Forward>(data, half, table);
    }
    const Lanes p = splat(table.prime);
    const Twiddle w = twiddle(table, block);
    for (u32* at = data; at < data + half; at += kLanes) {
        Lanes x = load<Lanes>(at);
        Lanes y = load<Lanes>(at + half);
        butterflies<Forward, 1>(&x, &y, &w, p);
        store(at, x);
        store(at + half, y);
    }
}

struct BlockRoots {
    Twiddle outer, left, right;
};

// Two levels on `Width` vectors of each quarter.
template <bool Forward, size_t Width>
inline void radix4_vectors(u32* data, size_t quarter, const BlockRoots& roots, Lanes p) {
    // A level pairs x[i] with y[i]. For the outer one, x has quarters 0 and 1, and y has 2 and 3.
    // For the inner one, x has quarters 0 and 2.
    const size_t outer_places[] = {0, quarter, 2 * quarter, 3 * quarter};
    const size_t inner_places[] = {0, 2 * quarter, quarter, 3 * quarter};
    const size_t* from = Forward ? outer_places : inner_places;
    const size_t* to = Forward ? inner_places : outer_places;
    Lanes x[2 * Width];
    Lanes y[2 * Width];
    Twiddle outer[2 * Width];
    Twiddle inner[2 * Width];
    for (size_t i = 0; i < 2 * Width; ++i) {
        x[i] = load<Lanes>(data + from[i / Width] + i % Width * kLanes);
        y[i] = load<Lanes>(data + from[2 + i / Width] + i % Width * kLanes);
        outer[i] = roots.outer;
        inner[i] = i < Width ? roots.left : roots.right;
    }
    butterflies<Forward, 2 * Width>(x, y, Forward ? outer : inner, p);
    for (size_t i = 0; i < Width; ++i) {
        const Lanes moved = x[Width + i];
        x[Width + i] = y[i];
        y[i] = moved;
    }
    butterflies<Forward, 2 * Width>(x, y, Forward ? inner : outer, p);
    for (size_t i = 0; i < 2 * Width; ++i) {
        store(data + to[i / Width] + i % Width * kLanes, x[i]);
        store(data + to[2 + i / Width] + i % Width * kLanes, y[i]);
    }
}

// Two levels on consecutive blocks of 4 * quarter values, numbered from `block`.
template <bool Forward>
__attribute__((flatten)) void radix4(u32* data, size_t quarter, size_t block, size_t blocks,
                                     const NttTable table) {
    // Where a vector is two registers, there is no room for two of each quarter.
    constexpr size_t width = sizeof(Lanes) > kRegisterBytes ? 1 : 2;
    const Lanes p = splat(table.prime);
    for (size_t index = block; index < block + blocks; ++index, data += 4 * quarter) {
        const BlockRoots roots{twiddle(table, index), twiddle(table, 2 * index),
                               twiddle(table, 2 * index + 1)};
        if (width > 1 && quarter == kLanes) {
            radix4_vectors<Forward, 1>(data, kLanes, roots, p);
            continue;
        }
        for (u32* at = data; at < data + quarter; at += width * kLanes) {
            radix4_vectors<Forward, width>(at, quarter, roots, p);
        }
    }
}

// The levels within a vector, from that of `Span` on, for pairs of vectors from `position` on.
template <bool Forward, size_t Count, int Span>
inline void lane_levels_from(Lanes* x, Lanes* y, size_t position, const NttTable& table, Lanes p) {
    Twiddle w[Count];
    for (size_t i = 0; i < Count; ++i) {
        const size_t index = position / (2 * Span) + i * kLanes / Span;
        w[i] = {spread<Span>(table.roots + index), spread<Span>(table.quotients + index),
                odd_spread<Span>(table.quotients + index)};
        if (Forward) {
            mix<Span>(x[i], y[i]);
        }
    }
    butterflies<Forward, Count>(x, y, w, p);
    for (size_t i = 0; !Forward && i < Count; ++i) {
        unmix<Span>(x[i], y[i]);
    }
    if constexpr (Span != (Forward ? 1 : kLanes / 2)) {
        lane_levels_from<Forward, Count, Forward ? Span / 2 : 2 * Span>(x, y, position, table, p);
    }
}

// The lanes stay mixed: pointwise products do not mind.
template <bool Forward, size_t Count>
__attribute__((flatten)) void lane_levels(u32* data, size_t size, size_t position,
                                          const NttTable table) {
    const Lanes p = splat(table.prime);
    for (size_t at = 0; at < size; at += 2 * kLanes * Count) {
        Lanes x[Count];
        Lanes y[Count];
        for (size_t i = 0; i < Count; ++i) {
            x[i] = load<Lanes>(data + at + 2 * i * kLanes);
            y[i] = load<Lanes>(data + at + (2 * i + 1) * kLanes);
        }
        lane_levels_from<Forward, Count, Forward ? kLanes / 2 : 1>(x, y, position + at, table, p);
        for (size_t i = 0; i < Count; ++i) {
            store(data + at + 2 * i * kLanes, Forward ? shrink(shrink(x[i], p + p), p) : x[i]);
            store(data + at + (2 * i + 1) * kLanes,
                  Forward ? shrink(shrink(y[i], p + p), p) : y[i]);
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

}  // namespace
}  // namespace minlfsr
