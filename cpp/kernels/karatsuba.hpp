// Products in GF(2)[x] on packed words.
#pragma once
#include "simd.hpp"

namespace minlfsr {
namespace {

// out[0, 2N) = f[0, N) * g[0, N), for even N. Each pair of pairs takes three multiplications.
template <int N>
void fixed_product(u64* out, const u64* f, const u64* g) {
    constexpr int pairs = N / 2;
    Pair x[pairs], y[pairs], folded_x[pairs], folded_y[pairs], carry{};
#pragma GCC unroll 8
    for (int i = 0; i < pairs; ++i) {
        x[i] = load<Pair>(f + 2 * i);
        folded_x[i] = x[i] ^ SHUFFLE(x[i], x[i], 1, 0);
        y[i] = load<Pair>(g + 2 * i);
        folded_y[i] = y[i] ^ SHUFFLE(y[i], y[i], 1, 0);
    }
#pragma GCC unroll 16
    for (int k = 0; k < N - 1; ++k) {
        Pair low{}, middle{}, high{};
#pragma GCC unroll 8
        for (int i = 0; i < pairs; ++i) {
            if (i > k || k - i >= pairs) {
                continue;
            }
            low ^= carryless<0, 0>(x[i], y[k - i]);
            high ^= carryless<1, 1>(x[i], y[k - i]);
            middle ^= carryless<0, 0>(folded_x[i], folded_y[k - i]);
        }
        middle ^= low ^ high;
        store(out + 2 * k, carry ^ low ^ SHUFFLE(middle, Pair{}, 2, 0));
        carry = high ^ SHUFFLE(middle, Pair{}, 1, 2);
    }
    store(out + 2 * N - 2, carry);
}

// out[0, 2n) = f[0, n) * g[0, n), for n a multiple of 4. Needs 4n + 512 words of scratch.
void karatsuba(u64* out, const u64* f, const u64* g, size_t n, u64* scratch) {
    if (n == 4) {
        return fixed_product<4>(out, f, g);
    }
    if (n == 8) {
        return fixed_product<8>(out, f, g);
    }
    if (n == 12) {
        return fixed_product<12>(out, f, g);
    }
    if (n == 16) {
        return fixed_product<16>(out, f, g);
    }
    const size_t low = (n + 4) / 8 * 4;
    const size_t high = n - low;
    u64* f_sum = scratch;
    u64* g_sum = scratch + low;
    u64* middle = scratch + 2 * low;
    auto upper = [&](const u64* words, size_t i, size_t count) {
        return i < count ? load<Quad>(words + i) : Quad{};
    };
    for (size_t i = 0; i < low; i += 4) {
        store(f_sum + i, load<Quad>(f + i) ^ upper(f + low, i, high));
        store(g_sum + i, load<Quad>(g + i) ^ upper(g + low, i, high));
    }
    karatsuba(out, f, g, low, scratch + 4 * low);
    karatsuba(out + 2 * low, f + low, g + low, high, scratch + 4 * low);
    karatsuba(middle, f_sum, g_sum, low, scratch + 4 * low);
    for (size_t i = 0; i < low; i += 4) {
        Quad shared = load<Quad>(out + low + i) ^ load<Quad>(out + 2 * low + i);
        Quad top = upper(out + 3 * low, i, 2 * high - low);
        store(out + low + i, shared ^ load<Quad>(out + i) ^ load<Quad>(middle + i));
        store(out + 2 * low + i, shared ^ top ^ load<Quad>(middle + low + i));
    }
}

// out ^= f * g. Needs 8 * min(f_words, g_words) + 1024 words of scratch.
void carryless_add_product(u64* out, const u64* f, size_t f_words, const u64* g, size_t g_words,
                           u64* scratch) {
    if (f_words > g_words) {
        return carryless_add_product(out, g, g_words, f, f_words, scratch);
    }
    if (f_words <= 2) {
        for (size_t i = 0; i < f_words; ++i) {
            u64 carry = 0;
            for (size_t j = 0; j < g_words; ++j) {
                Pair product = carryless_words(f[i], g[j]);
                out[i + j] ^= product[0] ^ carry;
                carry = product[1];
            }
            out[i + g_words] ^= carry;
        }
        return;
    }
    // Equal pieces of g, unless padding the last one would waste more than a recursive call.
    const size_t pieces = (g_words + f_words / 8) / f_words;
    const size_t even_share = (g_words + pieces - 1) / pieces;
    const size_t wanted =
        even_share > f_words && even_share <= f_words + f_words / 8 + 1 ? even_share : f_words;
    const size_t n = (wanted + 3) / 4 * 4;
    u64* left = scratch;
    u64* right = scratch + n;
    u64* product = scratch + 2 * n;
    auto pad = [n](u64* to, const u64* from, size_t count) {
        __builtin_memcpy(to, from, 8 * count);
        for (size_t i = count; i < n; ++i) {
            to[i] = 0;
        }
    };
    pad(left, f, f_words);
    for (size_t at = 0; at < g_words; at += n) {
        const size_t count = smaller(n, g_words - at);
        if (4 * count < 3 * f_words) {
            return carryless_add_product(out + at, f, f_words, g + at, count, scratch);
        }
        pad(right, g + at, count);
        karatsuba(product, left, right, n, scratch + 4 * n);
        xor_words(out + at, product, f_words + count);
    }
}

}  // namespace
}  // namespace minlfsr
