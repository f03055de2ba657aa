// Primes for number-theoretic transforms, their root tables, and how many a product needs.
#pragma once
#include <array>
#include <cmath>
#include <deque>
#include <mutex>
#include <stdexcept>

#include "support/polynomial.hpp"

namespace minlfsr {

// The inverse of an odd number modulo 2^64: each Newton step doubles the correct bits.
inline u64 inverse_word(u64 odd) {
    u64 inverse = odd;
    for (int i = 0; i < 5; ++i) {
        inverse *= 2 - odd * inverse;
    }
    return inverse;
}

struct Roots {
    Words<u32> values, quotients;

    size_t count() const { return values.size() - kVectorLanes; }  // the rest is padding
};

class NttPrime {
  public:
    NttPrime(u32 prime)
        : value(prime),
          log_order(unsigned(__builtin_ctz(prime - 1))),
          radix_squared(factor(power(2, 64))) {
        u32 non_residue = 2;
        while (power(non_residue, (prime - 1) / 2) == 1) {
            ++non_residue;
        }
        generator_ = power(non_residue, (prime - 1) >> log_order);
        for (unsigned log = 0; log <= log_order; ++log) {
            scales.push_back(u32((u64(power((prime + 1) / 2, log)) << 32) % prime));
        }
    }

    const u32 value;
    const unsigned log_order;
    const Factor radix_squared;  // 2^64
    std::vector<u32> scales;     // 2^32 / 2^log: undoes the pointwise product and the transform

    u32 power(u64 base, u64 exponent) const {
        u64 result = 1;
        for (base %= value; exponent; exponent /= 2, base = base * base % value) {
            if (exponent & 1) {
                result = result * base % value;
            }
        }
        return u32(result);
    }

    Factor factor(u64 constant) const {
        constant %= value;
        return {u32(constant), u32((constant << 32) / value)};
    }

    u32 times(u32 x, Factor w) const {
        const u32 product = x * w.value - u32(u64(x) * w.quotient >> 32) * value;
        return std::min(product, product - value);
    }

    // Small tables are kept for later calls; large ones go with the call that needed them.
    std::shared_ptr<const Roots> roots(size_t count) const {
        if (count > 1 << 15) {
            return make_roots(count);
        }
        std::lock_guard<std::mutex> lock(mutex_);
        if (!kept_ || kept_->count() < count) {
            kept_ = make_roots(count);
        }
        return kept_;
    }

  private:
    std::shared_ptr<const Roots> make_roots(size_t count) const {
        auto roots = std::make_shared<Roots>(
            Roots{Words<u32>(count + kVectorLanes, 0), Words<u32>(count + kVectorLanes, 0)});
        u32* values = roots->values.data();
        values[0] = 1;
        for (unsigned log = 0; size_t(1) << log < count; ++log) {
            const Factor step = factor(power(generator_, u64(1) << (log_order - log - 2)));
            const size_t half = size_t(1) << log;
            for (size_t i = 0; i < half; ++i) {
                values[half + i] = times(values[i], step);
            }
        }
        // w * 2^32 = quotient * p + remainder, read modulo 2^32.
        const Factor radix = factor(u64(1) << 32);
        const u32 minus_inverse = u32(0 - inverse_word(value));
        for (size_t i = 0; i < count; ++i) {
            roots->quotients[i] = times(values[i], radix) * minus_inverse;
        }
        return roots;
    }

    u32 generator_;
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const Roots> kept_;
};

class RootCache {
  public:
    NttTable table(const NttPrime& prime, size_t size) {
        auto entry = std::find_if(held_.begin(), held_.end(),
                                  [&](const Held& held) { return held.prime == prime.value; });
        if (entry == held_.end()) {
            entry = held_.insert(entry, {prime.value, u32(inverse_word(prime.value)), nullptr});
        }
        if (!entry->roots || entry->roots->count() < size / 2) {
            entry->roots = prime.roots(size / 2);
        }
        return {prime.value, entry->inverse, entry->roots->values.data(),
                entry->roots->quotients.data()};
    }

  private:
    struct Held {
        u32 prime, inverse;
        std::shared_ptr<const Roots> roots;
    };
    std::vector<Held> held_;
};

constexpr size_t kMostCrtPrimes = 40;

// Primes p_i between 2^29 and 2^30, for the explicit Chinese remainder theorem. With P their
// product and y_i = x / (P / p_i) modulo p_i, a number x in [0, P) is the sum of y_i P / p_i, less
// t P. The number of turns t is the integer part of the sum of y_i / p_i, which is t + x / P.
class CrtPrimes {
  public:
    CrtPrimes(std::initializer_list<u32> values) {
        for (u32 value : values) {
            primes.emplace_back(value);
            log_order = std::min(log_order, primes.back().log_order);
            bits_.push_back((bits_.empty() ? 0 : bits_.back()) + std::log2(double(value)));
            reciprocals.push_back(1.0f / float(value));
        }
        for (size_t count = 1; count <= primes.size(); ++count) {
            inverses_.emplace_back();
            for (size_t i = 0; i < count; ++i) {
                u64 cofactor = 1;
                for (size_t j = 0; j < count; ++j) {
                    if (j != i) {
                        cofactor = cofactor * primes[j].value % primes[i].value;
                    }
                }
                inverses_.back().push_back(primes[i].power(cofactor, primes[i].value - 2));
            }
        }
    }

    std::deque<NttPrime> primes;
    std::vector<float> reciprocals;
    unsigned log_order = 32;  // of the longest transform that all of them allow

    // 1 / (P / p_i) modulo p_i, where P is the product of the first `count` primes.
    u32 cofactor_inverse(size_t count, size_t i) const { return inverses_[count - 1][i]; }

    // A coefficient that sums `terms` products of residues of `residue_bits` bits is an integer x
    // in [0, terms * 2^(2 residue_bits)]. With the margin, x < 0.98 P. The kernel adds 0.01 to a
    // sum of at most 40 floats below 1, whose error is under 40 * 2^-18 < 0.001; so its integer
    // part is t. Words need at most 128 + 30 bits, with 128 rows of 2^23 coefficients, and six
    // primes give 177. Nine limbs need 1152 + 27, with 128 rows of 2^20, and forty primes give over
    // 1180.
    size_t needed(double residue_bits, size_t terms) const {
        const double bound = 2 * residue_bits + std::log2(double(terms)) + 0.03;
        for (size_t count = 1; count <= bits_.size(); ++count) {
            if (bits_[count - 1] > bound) {
                return count;
            }
        }
        throw std::length_error("the product is too long to be exact");
    }

  private:
    std::vector<double> bits_;
    std::vector<std::vector<u32>> inverses_;
};

// Each is 1 modulo 2^23.
inline const CrtPrimes& word_crt_primes() {
    static const CrtPrimes instance{998244353, 897581057, 880803841,
                                    754974721, 645922817, 595591169};
    return instance;
}

// The largest that are 1 modulo 2^20.
inline const CrtPrimes& limb_crt_primes() {
    static const CrtPrimes instance{
        1053818881, 1051721729, 1045430273, 1012924417, 1007681537, 1004535809, 998244353,
        985661441,  976224257,  975175681,  972029953,  962592769,  957349889,  950009857,
        943718401,  940572673,  938475521,  935329793,  925892609,  924844033,  919601153,
        918552577,  913309697,  907018241,  899678209,  897581057,  883949569,  880803841,
        862978049,  850395137,  833617921,  824180737,  818937857,  802160641,  800063489,
        799014913,  786432001,  770703361,  754974721,  745537537};
    return instance;
}

}  // namespace minlfsr
