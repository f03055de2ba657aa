// Number-theoretic transforms. A truncated one has only its first `points` values, where that is
// over half of its size and a multiple of kSmallestNtt.
#pragma once
#include "ntt_levels.hpp"

namespace minlfsr {
namespace {

constexpr size_t kCacheBlock = 2048;

// Transforms `count` blocks of size kLanes * 4^k, depth first while they exceed the first-level
// cache.
template <bool Forward>
void radix4_levels(u32* data, size_t size, size_t block, size_t count, const NttTable& table) {
    if (size > kCacheBlock) {
        for (size_t i = 0; i < count; ++i, data += size) {
            if (Forward) {
                radix4<true>(data, size / 4, block + i, 1, table);
            }
            radix4_levels<Forward>(data, size / 4, 4 * (block + i), 4, table);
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

// Transforms `count` blocks of any one size, numbered from `block`. Block 0 is a whole transform.
template <bool Forward>
void transform_blocks(u32* data, size_t size, size_t block, size_t count, const NttTable& table) {
    if (unsigned(__builtin_ctzll(size)) % 2 == kLogLanes % 2) {
        return radix4_levels<Forward>(data, size, block, count, table);
    }
    if (!Forward) {
        radix4_levels<false>(data, size / 2, 2 * block, 2 * count, table);
    }
    for (size_t i = 0; i < count; ++i) {
        radix2<Forward>(data + i * size, size / 2, block + i, table);
    }
    if (Forward) {
        radix4_levels<true>(data, size / 2, 2 * block, 2 * count, table);
    }
}

// The first `points` values of the transforms of a block's halves, which are `half` long.
void forward_halves(u32* data, size_t half, size_t block, size_t points, const NttTable& table) {
    if (points == 2 * half) {
        return transform_blocks<true>(data, half, 2 * block, 2, table);
    }
    size_t partial = 2 * block;
    if (points >= half) {
        transform_blocks<true>(data, half, partial++, 1, table);
        data += half;
        points -= half;
    }
    if (points) {
        radix2<true>(data, half / 2, partial, table);
        forward_halves(data, half / 2, partial, points, table);
    }
}

// Reads only the first `used` values, and gives values in [0, p).
void ntt_forward(u32* data, size_t size, size_t used, size_t points, const NttTable& table) {
    const size_t half = size / 2;
    if (used <= half) {
        // The top level would only copy the lower half.
        __builtin_memset(data + used, 0, 4 * (half - used));
        __builtin_memcpy(data + half, data, 4 * half);
    } else {
        __builtin_memset(data + used, 0, 4 * (size - used));
        top_level<true>(data, half, table);
    }
    forward_halves(data, half, 0, points, table);
}

// -1 / w for the root w of a block other than 0. Among the blocks from one power of two to the
// next, it is the root of the block that lies opposite.
inline Twiddle opposite_root(const NttTable& table, size_t block) {
    const size_t power = size_t(1) << (63 - __builtin_clzll(block));
    return twiddle(table, 3 * power - 1 - block);
}

// Van der Hoeven's inverse of a truncated transform. The block holds `points` values of its input,
// and after them the rest of its output. A backward level makes the output's halves, u = x + y and
// v = (x - y) w, from those of its two blocks, x and y. Any two of the four give the others.
void backward_partly(u32* data, size_t size, size_t block, size_t points, const NttTable& table) {
    if (points == size) {
        return transform_blocks<false>(data, size, block, 1, table);
    }
    const size_t half = size / 2;
    const Lanes p = splat(table.prime);
    const Lanes twice = p + p;
    const Twiddle opposite = opposite_root(table, block);
    auto y_less_x = [&](size_t i) { return times(load<Lanes>(data + half + i), opposite, p); };
    if (points > half) {
        transform_blocks<false>(data, half, 2 * block, 1, table);
        for (size_t i = points - half; i < half; i += kLanes) {
            store(data + half + i, shrink(load<Lanes>(data + i) + y_less_x(i), twice));
        }
        backward_partly(data + half, half, 2 * block + 1, points - half, table);
        return radix2<false>(data, half, block, table);
    }
    for (size_t i = points; i < half; i += kLanes) {
        const Lanes doubled = shrink(load<Lanes>(data + i) - y_less_x(i) + twice, twice);
        store(data + i, (doubled + (doubled & 1) * p) >> 1);
    }
    backward_partly(data, half, 2 * block, points, table);
    for (size_t i = 0; i < half; i += kLanes) {
        const Lanes x = load<Lanes>(data + i);
        store(data + i, shrink(shrink(x + x, twice) + y_less_x(i), twice));
    }
}

// Leaves size * coefficient i at index -i. All that this puts from index `points` on must be 0.
void ntt_backward(u32* data, size_t size, size_t points, const NttTable& table) {
    const size_t half = size / 2;
    if (points == size) {
        transform_blocks<false>(data, half, 0, 2, table);
    } else {
        transform_blocks<false>(data, half, 0, 1, table);
        // Where v is 0, y is x.
        __builtin_memcpy(data + points, data + points - half, 4 * (size - points));
        backward_partly(data + half, half, 1, points - half, table);
    }
    top_level<false>(data, half, table);
}

}  // namespace
}  // namespace minlfsr
