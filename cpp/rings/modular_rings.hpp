// Z/m for m <= 2^64, in three representations.
#pragma once
#include "products/monomials.hpp"
#include "products/ntt_product.hpp"
#include "rings/dense_ring.hpp"

namespace minlfsr {

// The scalar operations here assume m = p^r with p odd. With depth 0, m is any modulus, and only
// the polynomial arithmetic may be used.
template <class Ring, class Word>
class ModularRing : public DenseRing<Ring, Word> {
  public:
    using Poly = Words<Word>;
    using Result = Word;

    [[gnu::cold]] ModularRing(u64 largest, u64 prime, u32 depth)
        : largest_(largest),
          residue_bits_(std::log2(double(largest))),
          depth_(depth),
          prime_inverse_(inverse_word(prime)),
          largest_quotient_(depth ? ~u64(0) / prime : 0),
          powers_(std::max(depth, 1u), 1) {
        for (u32 i = 1; i < depth; ++i) {
            powers_[i] = powers_[i - 1] * prime;
        }
        if (depth == 1 && prime < 1 << 30 && prime % 64 == 1) {
            own_prime_ = std::make_unique<NttPrime>(u32(prime));
        }
        const u128 modulus = u128(largest) + 1;
        for (size_t count = 1; count <= kMostPrimes; ++count) {
            u64* weights = weights_[count - 1];
            std::fill_n(weights, count + 1, 1);
            for (size_t i = 0; i <= count; ++i) {
                for (size_t j = 0; j < count; ++j) {
                    if (j != i) {
                        weights[i] = u64(u128(weights[i]) * crt().primes[j].value % modulus);
                    }
                }
            }
            weights[count] = negate(weights[count]);
        }
    }

    // What ntt_product() needs, besides from_digits().
    static constexpr size_t kMostPrimes = 6;
    static constexpr bool kLoadDivides = sizeof(Word) == 8;  // by 2^32
    using Loading = Factor;
    const CrtPrimes& crt() const { return word_crt_primes(); }
    double residue_bits() const { return residue_bits_; }
    Loading loading(const NttPrime& prime, u32 scale) const {
        return scale == 1 ? Factor{1, 0} : prime.factor(scale);
    }
    void load(u32* out, View<Word> in, const NttTable& table, const Loading& scale) const {
        if constexpr (sizeof(Word) == 4) {
            kernels().ntt_load32(out, in.data, in.count, scale, table);
        } else {
            kernels().ntt_load64(out, in.data, in.count, scale, table);
        }
    }

    u64 largest() const { return largest_; }
    u32 depth() const { return depth_; }
    const NttPrime* own_prime() const { return own_prime_.get(); }
    u64 negate(u64 a) const { return a ? largest_ - a + 1 : 0; }
    u64 raise(u64 unit, u32 exponent) const {
        return exponent ? this->self().sum_of_products(unit, powers_[exponent], 0, 0) : unit;
    }

    // Times 1 / p modulo 2^64, exactly the multiples of p give small results: their quotients.
    Split<u64> split(u64 a) const {
        u32 valuation = 0;
        for (; depth_ > 1 && a * prime_inverse_ <= largest_quotient_; ++valuation) {
            a *= prime_inverse_;
        }
        return {valuation, a};
    }

    // Just under a power of two, so that a node's matrix, of about half as many coefficients as it
    // has steps, fills a transform. A leaf over a ring does more row operations, which are slow
    // without vectors.
    size_t leaf_steps() const { return depth_ == 1 ? 126 : Ring::kHasLanes ? 254 : 62; }

    void add(Word* sum, const Word* more, size_t count) const {
        this->combine(sum, 1, sum, 1, more, count);
    }

    Costs costs() const {
        return {Ring::kRowCycles, own_prime_ ? 1.0 : double(crt().needed(residue_bits_, 1024))};
    }

    Matrix<Poly> product(const Matrix<Poly>& left, const Matrix<Poly>& right, size_t from,
                         size_t to, Context& context, Kept* kept = nullptr) const {
        return product_around_monomials(this->self(), left, right, from, to, [&](auto f, auto g) {
            return ntt_product(this->self(), std::move(f), std::move(g), from, to, context, kept);
        });
    }

  protected:
    const u64 largest_;
    const double residue_bits_;
    const u32 depth_;
    const u64 prime_inverse_, largest_quotient_;
    std::vector<u64> powers_;
    std::unique_ptr<NttPrime> own_prime_;
    // By the number of primes: P / p_i for each, and then -P, modulo m.
    u64 weights_[kMostPrimes][kMostPrimes + 1];
};

// Odd m < 2^31, in Montgomery's arithmetic on vectors.
class NarrowRing : public ModularRing<NarrowRing, u32> {
  public:
    static constexpr bool kHasLanes = true;
    static constexpr double kRowCycles = 0.8;

    NarrowRing(u64 largest, u64 prime, u32 depth)
        : ModularRing(largest, prime, depth),
          modulus_(u32(largest + 1)),
          inverse_(u32(inverse_word(modulus_))),
          reciprocal_(~u64(0) / modulus_) {}

    u64 prepare(u64 scalar) const { return reduce(scalar << 32); }
    u64 sum_of_products(u64 a, u64 x, u64 b, u64 y) const { return reduce(a * x + b * y); }
    void combine_prepared(u32* out, u64 a, const u32* f, u64 b, const u32* g, size_t count) const {
        kernels().combine_odd32(out, u32(a), f, u32(b), g, count, modulus_, inverse_);
    }
    u64 dot(const u32* f, const u32* last, size_t count) const {
        const u128 sum = kernels().dot32(f, last, count);
        return reduce(reduce(u64(sum >> 32)) << 32 | u32(sum));
    }

    // Digits are below 2^30, so the kernel's sum is below 2^32 m, as it requires.
    void from_digits(u32* out, const u32* const* digits, size_t primes, size_t count) const {
        const u64* weights = weights_[primes - 1];
        combine(out, weights[0], digits[0], weights[1], digits[1], count);
        for (size_t i = 2; i <= primes; ++i) {
            combine(out, 1, out, weights[i], digits[i], count);
        }
    }

  private:
    u64 reduce(u64 x) const {
        x -= u64(u128(x) * reciprocal_ >> 64) * modulus_;
        return std::min(x, x - modulus_);
    }

    const u32 modulus_, inverse_;
    const u64 reciprocal_;
};

// Any m < 2^64.
class WideRing : public ModularRing<WideRing, u64> {
  public:
    static constexpr bool kHasLanes = false;
    static constexpr double kRowCycles = 5;

    WideRing(u64 largest, u64 prime, u32 depth)
        : ModularRing(largest, prime, depth),
          modulus_(largest + 1),
          inverse_(inverse_word(modulus_)),
          shift_(unsigned(__builtin_clzll(modulus_))),
          reciprocal_(u64(~u128(0) / (modulus_ << shift_))) {
        for (size_t count = 1; count <= kEstimatedPrimes; ++count) {
            for (size_t i = 0; i <= count; ++i) {
                fractions_[count - 1][i] = u32((u128(weights_[count - 1][i]) << 32) / modulus_);
            }
        }
    }

    u64 prepare(u64 scalar) const { return modulus_ & 1 ? reduce(u128(scalar) << 64) : scalar; }
    u64 sum_of_products(u64 a, u64 x, u64 b, u64 y) const {
        return reduce(u128(a) * x + reduce(u128(b) * y));
    }

    // Each product's high word is below m - 1, so adding them modulo m leaves room for the carry.
    void combine_prepared(u64* out, u64 a, const u64* f, u64 b, const u64* g, size_t count) const {
        const u64 m = modulus_;
        const u64 inverse = inverse_;
        auto montgomery = [&](u64 high, u64 low) {
            const u64 excess = u64(u128(low * inverse) * m >> 64);
            u64 difference;
            return __builtin_sub_overflow(high, excess, &difference) ? difference + m : difference;
        };
        if (m % 2 == 0) {
            for (size_t i = 0; i < count; ++i) {
                out[i] = sum_of_products(a, f[i], b, g[i]);
            }
        } else if (m >> 63 == 0) {
#pragma GCC unroll 4
            for (size_t i = 0; i < count; ++i) {
                const u128 sum = u128(a) * f[i] + u128(b) * g[i];
                out[i] = montgomery(u64(sum >> 64), u64(sum));
            }
        } else {
            for (size_t i = 0; i < count; ++i) {
                const u128 first = u128(a) * f[i];
                const u128 second = u128(b) * g[i] + u64(first);
                const u64 room = m - u64(first >> 64);
                const u64 high = u64(second >> 64);
                out[i] = montgomery(high - room + (high < room ? m : 0), u64(second));
            }
        }
    }

    u64 dot(const u64* f, const u64* last, size_t count) const {
        u128 sum = 0;
        u64 carries = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < count; ++i) {
            const u128 product = u128(f[i]) * *(last - i);
            sum += product;
            carries += sum < product;
        }
        return reduce(u128(reduce(u128(carries) << 64 | sum >> 64)) << 64 | u64(sum));
    }

    void from_digits(u64* out, const u32* const* digits, size_t primes, size_t count) const {
        const u64* weights = weights_[primes - 1];
        if (primes <= kEstimatedPrimes && modulus_ >> 63 == 0) {
            return kernels().weigh_estimated(out, digits, weights, fractions_[primes - 1],
                                             primes + 1, count, modulus_);
        }
        if (modulus_ % 2) {
            u64 scaled[kMostPrimes + 1];
            for (size_t i = 0; i <= primes; ++i) {
                scaled[i] = reduce(u128(weights[i]) << 64);
            }
            return kernels().weigh_odd64(out, digits, scaled, primes + 1, count, modulus_,
                                         inverse_);
        }
        for (size_t k = 0; k < count; ++k) {
            u128 sum = 0;
            for (size_t i = 0; i <= primes; ++i) {
                sum += u128(weights[i]) * digits[i][k];
            }
            out[k] = reduce(sum);
        }
    }

  private:
    // x mod m for x < 2^64 m, by Moeller and Granlund's division with a reciprocal.
    u64 reduce(u128 x) const {
        const u64 divisor = modulus_ << shift_;
        const u64 low = u64(x) << shift_;
        const u64 high = u64(x >> 64) << shift_ | u64(x) >> 1 >> (63 - shift_);
        const u128 estimate = u128(reciprocal_) * high + (u128(high) << 64 | low);
        u64 remainder = low - (u64(estimate >> 64) + 1) * divisor;
        remainder += divisor & (0 - u64(remainder > u64(estimate)));
        return std::min(remainder, remainder - divisor) >> shift_;
    }

    // So many of the primes have a sum below 2^32, as weigh_estimated() requires.
    static constexpr size_t kEstimatedPrimes = 5;

    const u64 modulus_, inverse_;
    const unsigned shift_;
    const u64 reciprocal_;
    u32 fractions_[kEstimatedPrimes][kEstimatedPrimes + 1];
};

// m = 2^r, where the word's own wrap-around does the reduction.
template <class Word>
class MaskedRing : public ModularRing<MaskedRing<Word>, Word> {
  public:
    static constexpr bool kHasLanes = true;
    static constexpr double kRowCycles = sizeof(Word) == 4 ? 0.5 : 1.6;

    using ModularRing<MaskedRing<Word>, Word>::ModularRing;

    Split<u64> split(u64 a) const {
        const u32 valuation = u32(__builtin_ctzll(a));
        return {valuation, a >> valuation};
    }
    u64 sum_of_products(u64 a, u64 x, u64 b, u64 y) const { return (a * x + b * y) & mask(); }

    void combine_prepared(Word* out, u64 a, const Word* f, u64 b, const Word* g,
                          size_t count) const {
        if constexpr (sizeof(Word) == 4) {
            kernels().combine_masked32(out, u32(a), f, u32(b), g, count, mask());
        } else {
            kernels().combine_masked64(out, a, f, b, g, count, mask());
        }
    }

    u64 dot(const Word* f, const Word* last, size_t count) const {
        if constexpr (sizeof(Word) == 4) {
            return u64(kernels().dot32(f, last, count)) & mask();
        }
        Word sum = 0;
        for (size_t i = 0; i < count; ++i) {
            sum += f[i] * *(last - i);
        }
        return sum & mask();
    }

    void from_digits(Word* out, const u32* const* digits, size_t primes, size_t count) const {
        const u64* weights = this->weights_[primes - 1];
        if constexpr (sizeof(Word) == 4) {
            kernels().weigh_masked32(out, digits, weights, primes + 1, count, mask());
        } else {
            kernels().weigh_masked64(out, digits, weights, primes + 1, count, mask());
        }
    }

  private:
    Word mask() const { return Word(this->largest_); }
};

}  // namespace minlfsr
