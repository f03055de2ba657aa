// GF(2) on packed bits, and GF(2^d) for d <= 16.
#pragma once
#include <cstring>

#include "products/binary_product.hpp"
#include "rings/dense_ring.hpp"

namespace minlfsr {

struct CharacteristicTwo {
    u32 depth() const { return 1; }
    Split<u64> split(u64 a) const { return {0, a}; }
    u64 negate(u64 a) const { return a; }
    u64 raise(u64 unit, u32) const { return unit; }
};

struct BitField : CharacteristicTwo {
    using Element = u8;
    using Scalar = u64;
    using Poly = Bits;
    static constexpr bool kHasLanes = true;

    u64 sum_of_products(u64 a, u64 x, u64 b, u64 y) const { return (a & x) ^ (b & y); }
    size_t leaf_steps() const { return kBinaryLeafSteps; }
    Costs costs() const { return {0.1, 0.03}; }

    Bits pack(const u8* terms, size_t count) const {
        Bits f{Words<u64>((count + 63) / 64)};
        kernels().pack_bits(f.words.data(), terms, count);
        trim(f.words);
        return f;
    }

    void unpack(u8* out, const Bits& f) const {
        const size_t size = f.size();
        for (size_t i = 0; i < size; i += 8) {
            // Copy the byte eight times, keep bit k of copy k, and carry it to that copy's top.
            const u64 byte = u8(f.words[i / 64] >> i % 64);
            const u64 ones = 0x0101010101010101;
            const u64 spread = ((byte * ones & 0x8040201008040201) + 0x7f * ones) >> 7 & ones;
            if (size - i >= 8) {
                std::memcpy(out + i, &spread, 8);
            } else {
                std::memcpy(out + i, &spread, size - i);
            }
        }
    }

    u64 discrepancy(const Bits& f, const u8* terms, size_t count) const {
        const size_t used = std::min(f.size(), count);
        u64 sum = 0;
        size_t i = 0;
        for (; i + 8 <= used; i += 8) {
            u64 bytes;
            std::memcpy(&bytes, terms + count - i - 8, 8);
            // The multiplication gathers eight bytes' bits in reverse order.
            sum ^= bytes * 0x8040201008040201 >> 56 & f.words[i / 64] >> i % 64;
        }
        for (; i < used; ++i) {
            sum ^= terms[count - 1 - i] & f.words[i / 64] >> i % 64;
        }
        return u64(__builtin_parityll(sum));
    }

    Bits combination(u64 a, const Bits& f, size_t f_shift, u64 b, const Bits& g,
                     size_t g_shift) const {
        Bits sum;
        if (a) {
            add_shifted(sum, f, f_shift);
        }
        if (b) {
            add_shifted(sum, g, g_shift);
        }
        return sum;
    }

    // For the step rule, whose factors are both 1. It reuses the storage of `out`.
    void combine_into(Bits& out, u64, const Bits& f, u64, const Bits& g) const {
        const bool is_f_longer = f.words.size() > g.words.size();
        const Words<u64>& longer = is_f_longer ? f.words : g.words;
        const Words<u64>& shorter = is_f_longer ? g.words : f.words;
        out.words.resize(longer.size());
        const size_t common = shorter.size();
        u64* sum = out.words.data();
        for (size_t i = 0; i < common; ++i) {
            sum[i] = longer[i] ^ shorter[i];
        }
        std::copy(longer.data() + common, longer.data() + longer.size(), sum + common);
        trim(out.words);
    }

    Matrix<Bits> product(const Matrix<Bits>& left, const Matrix<Bits>& right, size_t from,
                         size_t to, Context& context, Kept* kept = nullptr) const {
        return binary_product(left, right, from, to, context, kept);
    }

    // The kernel orders rows by constant term, the engine by head.
    Matrix<Bits> leaf(Heads<u64>& heads, const Matrix<Bits>& residuals, LeafSteps& taken,
                      size_t width, u32* profile, Context&) const {
        const size_t steps = taken.count;
        BinaryLeaf run{};
        for (size_t i = 0; i < 2; ++i) {
            const Words<u64>& words = residuals(i, 0).words;
            const size_t row = heads[i].constant;
            for (size_t k = 0; k < words.size() && 64 * k < steps; ++k) {
                run.residual[k][row] = words[k];
            }
            run.key[row] = heads[i].key;
            run.columns[i][0][row] = 1;
        }
        kernels().binary_leaf(run, steps, profile);
        Matrix<Bits> matrix(2, width);
        for (size_t row = 0; row < 2; ++row) {
            const size_t i = run.key[row] > run.key[1 - row];
            heads[i] = {run.key[row], 0, row};
            for (size_t j = 0; j < width; ++j) {
                Words<u64>& words = matrix(i, j).words;
                words.resize(steps / 64 + 1);
                for (size_t k = 0; k < words.size(); ++k) {
                    words[k] = run.columns[j][k][row];
                }
                trim(words);
            }
        }
        return matrix;
    }
};

// Scalars multiply by logarithm tables, polynomials as bit strings with room between coefficients.
class ExtensionField : public DenseRing<ExtensionField, u32>, public CharacteristicTwo {
  public:
    static constexpr bool kHasLanes = false;

    explicit ExtensionField(u32 polynomial)
        : degree_(unsigned(31 - __builtin_clz(polynomial))),
          size_(1u << degree_),
          slot_(degree_ <= 8 ? 16 : 32) {
        // Sized here, as Clang 14's vectoriser can crash on these vectors' constructors.
        logs_.resize(size_);
        powers_.resize(4 * size_);
        overflow_.resize(size_);
        auto times = [&](u32 a, u32 b) {
            u32 product = 0;
            for (; b; b >>= 1) {
                product ^= (b & 1) * a;
                a = a << 1 ^ (a >> (degree_ - 1)) * polynomial;
            }
            return product;
        };
        u32 order = 0;
        for (u32 generator = 2; order != size_ - 1; ++generator) {
            if (generator == size_) {
                throw std::invalid_argument("the polynomial is reducible");
            }
            u32 power = 1;
            order = 0;
            do {
                powers_[order] = u16(power);
                powers_[order + size_ - 1] = u16(power);
                logs_[power] = order++;
                power = times(power, generator);
            } while (power != 1 && order < size_);
        }
        logs_[0] = 2 * size_ - 1;  // any sum with it indexes the zeros at the end of powers_
        for (u32 high = 0; high < size_; ++high) {
            overflow_[high] = u16(sum_of_products(high, polynomial ^ size_, 0, 0));
        }
    }

    size_t leaf_steps() const { return 31; }
    Costs costs() const { return {3, 2}; }
    u64 prepare(u64 scalar) const { return logs_[scalar]; }
    u64 sum_of_products(u64 a, u64 x, u64 b, u64 y) const {
        return powers_[logs_[a] + logs_[x]] ^ powers_[logs_[b] + logs_[y]];
    }

    void combine_prepared(u32* out, u64 a, const u32* f, u64 b, const u32* g, size_t count) const {
        const u16* times_a = &powers_[a];
        const u16* times_b = &powers_[b];
        const u32* logs = logs_.data();
        for (size_t i = 0; i < count; ++i) {
            out[i] = times_a[logs[f[i]]] ^ times_b[logs[g[i]]];
        }
    }

    u64 dot(const u32* f, const u32* last, size_t count) const {
        u64 sum = 0;
        for (size_t i = 0; i < count; ++i) {
            sum ^= powers_[logs_[f[i]] + logs_[*(last - i)]];
        }
        return sum;
    }

    // A product of two elements has at most 2d - 1 bits and sums do not carry: a slot holds them.
    Matrix<Poly> product(const Matrix<Poly>& left, const Matrix<Poly>& right, size_t from,
                         size_t to, Context& context, Kept* kept = nullptr) const {
        auto spread = [&](const Poly& f) {
            const size_t count = std::min(f.size(), to);
            Bits bits{Words<u64>((count * slot_ + 63) / 64, 0)};
            for (size_t i = 0; i < count; ++i) {
                bits.words[i * slot_ / 64] |= u64(f[i]) << i * slot_ % 64;
            }
            trim(bits.words);
            return bits;
        };
        auto reduce = [&](const Bits& bits) {
            Poly f((bits.size() + slot_ - 1) / slot_);
            for (size_t i = 0; i < f.size(); ++i) {
                const u64 value = bits.words[i * slot_ / 64] >> i * slot_ % 64;
                f[i] = u32(value & (size_ - 1)) ^ overflow_[value >> degree_ & (size_ - 1)];
            }
            trim(f);
            return f;
        };
        return binary_product(left.map(spread), right.map(spread), from * slot_, to * slot_,
                              context, kept)
            .map(reduce);
    }

  private:
    const unsigned degree_;
    const u32 size_;
    const size_t slot_;
    std::vector<u32> logs_;
    std::vector<u16> powers_, overflow_;
};

}  // namespace minlfsr
