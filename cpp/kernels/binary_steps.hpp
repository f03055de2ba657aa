// The step rule for GF(2), without branches: on packed bits, and sliced across many sequences.
#pragma once
#include "simd.hpp"

namespace minlfsr {
namespace {

void pack_bits(u64* out, const u8* bits, size_t count) {
    size_t i = 0;
    for (; i + 64 <= count; i += 64) {
        out[i / 64] = gather_bits(bits + i) | u64(gather_bits(bits + i + 32)) << 32;
    }
    if (i < count) {
        u8 padded[64] = {};
        __builtin_memcpy(padded, bits + i, count - i);
        out[i / 64] = gather_bits(padded) | u64(gather_bits(padded + 32)) << 32;
    }
}

// The next word of a column's product by a matrix whose entries are single words.
inline Pair next_product(Pair upper_row, Pair lower_row, const u64* words, Pair& carry) {
    const Pair column = load<Pair>(words);
    const Pair upper = carryless<0, 0>(upper_row, column) ^ carryless<1, 1>(upper_row, column);
    const Pair lower = carryless<0, 0>(lower_row, column) ^ carryless<1, 1>(lower_row, column);
    const Pair low = SHUFFLE(upper, lower, 0, 2) ^ carry;
    carry = SHUFFLE(upper, lower, 1, 3);
    return low;
}

// Row 0 always has discrepancy 1. If row 1 has too, it becomes their sum, and the lower head is
// shifted into row 0. 63 steps keep every entry of their matrix within one word.
template <bool Profile>
void binary_steps(BinaryLeaf& leaf, size_t steps, u32* profile) {
    i64 gap = leaf.key[1] - leaf.key[0];
    i64 sum = leaf.key[0] + leaf.key[1];
    size_t matrix_words = 1;
    while (steps) {
        const size_t run = smaller(steps, 63);
        u64 shifted = leaf.residual[0][0];
        u64 current = leaf.residual[0][1];
        Pair shifted_row{1, 0}, current_row{0, 1};
        for (size_t i = 0; i < run; ++i) {
            const u64 add = 0 - (current & 1);
            const u64 swap = add & u64(gap >> 63);
            const u64 sum_bits = current ^ (shifted & add);
            shifted ^= sum_bits & swap;
            current = sum_bits >> 1;
            current_row ^= shifted_row & add;
            shifted_row = (shifted_row ^ (current_row & swap)) << 1;
            gap = (gap ^ i64(swap)) - i64(swap) - 2;
            sum += 2;
            if (Profile) {
                *profile++ = u32((sum + gap) >> 2);
            }
        }
        steps -= run;
        Pair carry{}, word = next_product(shifted_row, current_row, leaf.residual[0], carry);
        for (size_t i = 0; 64 * i < steps; ++i) {
            const Pair above = next_product(shifted_row, current_row, leaf.residual[i + 1], carry);
            store(leaf.residual[i], word >> 63 | above << 1);
            word = above;
        }
        Pair overflow{};
        for (auto& column : leaf.columns) {
            carry = Pair{};
            for (size_t i = 0; i < matrix_words; ++i) {
                store(column[i], next_product(shifted_row, current_row, column[i], carry));
            }
            store(column[matrix_words], carry);
            overflow |= carry;
        }
        matrix_words += (overflow[0] | overflow[1]) != 0;
    }
    leaf.key[0] = (sum - gap) / 2;
    leaf.key[1] = (sum + gap) / 2;
}

void binary_leaf(BinaryLeaf& leaf, size_t steps, u32* profile) {
    (profile ? binary_steps<true> : binary_steps<false>)(leaf, steps, profile);
}

// Bit b of planes[k] becomes term k of block b.
inline void slice_blocks(u8* planes, const u8* bits, size_t blocks, size_t length) {
    constexpr size_t stride = kSliceLanes / 8;
    for (size_t first = 0; first < blocks; first += 8) {
        const size_t rows = smaller(8, blocks - first);
        const u8* group = bits + first * length;
        size_t k = 0;
        for (; k + 8 <= length; k += 8) {
            u64 merged = 0;
            for (size_t row = 0; row < rows; ++row) {
                merged |= load<u64>(group + row * length + k) << row;
            }
            for (size_t j = 0; j < 8; ++j) {
                planes[(k + j) * stride + first / 8] = u8(merged >> 8 * j);
            }
        }
        for (; k < length; ++k) {
            for (size_t row = 0; row < rows; ++row) {
                planes[k * stride + first / 8] |= u8(group[row * length + k] << row);
            }
        }
    }
}

// The complexities of up to 256 blocks, one per bit of a vector. Scratch: 12 * (length + 2) words.
// Each lane counts k - 2L in two's complement: a length change negates it bitwise.
void sliced_complexities(i64* out, const u8* bits, size_t blocks, size_t length, u64* scratch) {
    constexpr int planes = 14;
    static_assert(kLongestSlicedBlock < 1 << (planes - 1));
    __builtin_memset(scratch, 0, 96 * (length + 2));
    u64* terms = scratch;
    u64* current = terms + 4 * (length + 2);
    u64* shifted = current + 4 * (length + 2) + 4 * length;
    slice_blocks(reinterpret_cast<u8*>(terms), bits, blocks, length);
    store(current, ~Quad{});
    store(shifted + 4, ~Quad{});
    Quad slack[planes] = {};
    Quad discrepancy = load<Quad>(terms);
    for (size_t k = 0; k < length; ++k, shifted -= 4) {
        const Quad swap = discrepancy & ~slack[planes - 1];
        Quad carry = ~swap;
        Quad next = load<Quad>(terms + 4 * (k + 1));
        for (Quad& plane : slack) {
            const Quad old = plane;
            plane ^= carry | swap;
            carry &= old;
        }
        for (size_t i = 1; i <= k + 1; ++i) {
            const Quad old = load<Quad>(shifted + 4 * i);
            const Quad sum = load<Quad>(current + 4 * i) ^ (old & discrepancy);
            store(current + 4 * i, sum);
            store(shifted + 4 * i, old ^ (sum & swap));
            next ^= sum & load<Quad>(terms + 4 * (k + 1 - i));
        }
        store(shifted, swap);
        discrepancy = next;
    }
    for (size_t lane = 0; lane < blocks; ++lane) {
        i64 value = 0;
        for (int j = 0; j < planes; ++j) {
            value |= i64(slack[j][lane / 64] >> lane % 64 & 1) << j;
        }
        out[lane] = (i64(length) - value + (value >> (planes - 1) << planes)) / 2;
    }
}

}  // namespace
}  // namespace minlfsr
