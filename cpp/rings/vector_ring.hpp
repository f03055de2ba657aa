// GF(p^d) for odd p, and Galois rings: up to Count coordinates modulo q = p^r < 2^31.
#pragma once
#include "rings/modular_rings.hpp"

namespace minlfsr {

template <size_t Count>
class VectorRing : public DenseRing<VectorRing<Count>, Tuple<u32, Count>> {
  public:
    using Vector = Tuple<u32, Count>;
    using Poly = Words<Vector>;
    static constexpr bool kHasLanes = false;

    // Multiplying by an element is linear. Column j is the element times y^j.
    struct Multiplier {
        Vector columns[Count];
    };

    // `defining` holds the coefficients of the monic defining polynomial, but for the highest.
    VectorRing(u32 modulus, u32 prime, u32 depth, const std::vector<u32>& defining)
        : modulus_(modulus),
          prime_(prime),
          depth_(depth),
          degree_(defining.size()),
          reciprocal_(~u64(0) / modulus),
          overflows_(degree_, Vector(0)) {
        // A residue and this many products fit 64 bits: at least four.
        room_ = size_t(
            std::min<u64>((~u64(0) - modulus) / (u64(modulus - 1) * (modulus - 1)), 1 << 20));
        if (modulus % 2) {
            odd_ = std::make_unique<NarrowRing>(modulus - 1, prime, depth);
        } else {
            even_ = std::make_unique<MaskedRing<u32>>(modulus - 1, prime, depth);
        }
        for (size_t i = 0; i < degree_; ++i) {
            overflows_[0][i] = (modulus - defining[i]) % modulus;
        }
        for (size_t j = 1; j < degree_; ++j) {
            overflows_[j] = times_generator(overflows_[j - 1]);
        }
    }

    u32 depth() const { return depth_; }
    size_t leaf_steps() const { return depth_ == 1 ? 15 : 13; }
    Costs costs() const {
        const double primes = odd_ ? odd_->costs().primes : even_->costs().primes;
        return {double(degree_ * (2 * degree_ + 4)), primes * double(slots())};
    }

    Vector negate(Vector a) const {
        for (size_t i = 0; i < degree_; ++i) {
            a[i] = a[i] ? modulus_ - a[i] : 0;
        }
        return a;
    }

    Vector raise(Vector unit, u32 exponent) const {
        for (u32 k = 0; k < exponent; ++k) {
            for (size_t i = 0; i < degree_; ++i) {
                unit[i] = reduce(u64(unit[i]) * prime_);
            }
        }
        return unit;
    }

    Split<Vector> split(Vector a) const {
        u32 valuation = 0;
        auto is_multiple = [&](u32 coordinate) { return coordinate % prime_ == 0; };
        while (depth_ > 1 && std::all_of(a.parts, a.parts + degree_, is_multiple)) {
            for (size_t i = 0; i < degree_; ++i) {
                a[i] /= prime_;
            }
            ++valuation;
        }
        return {valuation, a};
    }

    Multiplier prepare(const Vector& a) const {
        Multiplier multiplier;
        multiplier.columns[0] = a;
        for (size_t j = 1; j < degree_; ++j) {
            multiplier.columns[j] = times_generator(multiplier.columns[j - 1]);
        }
        return multiplier;
    }

    Vector sum_of_products(const Vector& a, const Vector& x, const Vector& b,
                           const Vector& y) const {
        Vector result;
        this->combine(&result, a, &x, b, &y, 1);
        return result;
    }

    void combine_prepared(Vector* out, const Multiplier& a, const Vector* f, const Multiplier& b,
                          const Vector* g, size_t count) const {
        for (size_t k = 0; k < count; ++k) {
            Sum sum(*this);
            for (size_t j = 0; j < degree_; ++j) {
                sum.add(f[k][j], a.columns[j]);
                sum.add(g[k][j], b.columns[j]);
            }
            out[k] = sum.reduced();
        }
    }

    Vector dot(const Vector* f, const Vector* last, size_t count) const {
        u128 totals[2 * Count] = {};
        for (size_t k = 0; k < count; ++k) {
            for (size_t i = 0; i < degree_; ++i) {
                for (size_t j = 0; j < degree_; ++j) {
                    totals[i + j] += u64(f[k][i]) * (*(last - k))[j];
                }
            }
        }
        u32 product[2 * Count];
        for (size_t i = 0; i < slots(); ++i) {
            product[i] = u32(totals[i] % modulus_);
        }
        return folded(product);
    }

    // With 2d - 1 slots to a coefficient, the products of its coordinates never meet the next's.
    // They are then an ordinary product modulo q.
    Matrix<Poly> product(const Matrix<Poly>& left, const Matrix<Poly>& right, size_t from,
                         size_t to, Context& context, Kept* kept = nullptr) const {
        auto spread = [&](const Poly& f) {
            const size_t count = std::min(f.size(), to);
            Words<u32> words(count * slots(), 0);
            for (size_t k = 0; k < count; ++k) {
                std::copy_n(f[k].parts, degree_, &words[k * slots()]);
            }
            trim(words);
            return words;
        };
        const auto wide_left = left.map(spread);
        const auto wide_right = right.map(spread);
        auto multiply = [&](const auto& ring) {
            return ring.product(wide_left, wide_right, from * slots(), to * slots(), context, kept);
        };
        Matrix<Words<u32>> wide = odd_ ? multiply(*odd_) : multiply(*even_);
        for (Words<u32>& words : wide.entries) {
            words.resize(round_up(words.size(), slots()), 0);
        }
        return wide.map([&](const Words<u32>& words) {
            Poly f(words.size() / slots());
            for (size_t k = 0; k < f.size(); ++k) {
                f[k] = folded(&words[k * slots()]);
            }
            trim(f);
            return f;
        });
    }

  private:
    // A sum of multiples of vectors, reduced only when it might overflow.
    class Sum {
      public:
        explicit Sum(const VectorRing& ring) : ring_(ring) {}

        void add(u32 factor, const Vector& vector) {
            if (added_ == ring_.room_) {
                for (u64& total : totals_) {
                    total = ring_.reduce(total);
                }
                added_ = 0;
            }
            ++added_;
            for (size_t i = 0; i < Count; ++i) {
                totals_[i] += u64(factor) * vector[i];
            }
        }

        Vector reduced() const {
            Vector result = 0;
            for (size_t i = 0; i < ring_.degree_; ++i) {
                result[i] = ring_.reduce(totals_[i]);
            }
            return result;
        }

      private:
        const VectorRing& ring_;
        u64 totals_[Count] = {};
        size_t added_ = 0;
    };

    size_t slots() const { return 2 * degree_ - 1; }

    u32 reduce(u64 x) const {
        x -= u64(u128(x) * reciprocal_ >> 64) * modulus_;
        return u32(std::min(x, x - modulus_));
    }

    Vector times_generator(const Vector& a) const {
        Vector result = 0;
        for (size_t i = 0; i < degree_; ++i) {
            result[i] = reduce(u64(a[degree_ - 1]) * overflows_[0][i] + (i ? a[i - 1] : 0));
        }
        return result;
    }

    // 2d - 1 coefficients, modulo the defining polynomial.
    Vector folded(const u32* product) const {
        Vector low = 0;
        std::copy_n(product, degree_, low.parts);
        Sum sum(*this);
        sum.add(1, low);
        for (size_t j = 0; j + 1 < degree_; ++j) {
            sum.add(product[degree_ + j], overflows_[j]);
        }
        return sum.reduced();
    }

    const u32 modulus_;
    const u32 prime_;
    const u32 depth_;
    const size_t degree_;
    const u64 reciprocal_;
    size_t room_;
    std::vector<Vector> overflows_;  // y^d, y^(d+1), ...
    std::unique_ptr<NarrowRing> odd_;
    std::unique_ptr<MaskedRing<u32>> even_;
};

}  // namespace minlfsr
