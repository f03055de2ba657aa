// GF(2^d) for d up to 64 in one word, and up to 128 in two.
#pragma once
#include "products/binary_product.hpp"
#include "rings/dense_ring.hpp"

namespace minlfsr {

template <class Word>
class WideBinaryField : public DenseRing<WideBinaryField<Word>, Word> {
    static constexpr size_t kWords = sizeof(Word) / 8;

  public:
    using Scalar = ScalarOf<Word>;
    using Poly = Words<Word>;
    static constexpr bool kHasLanes = false;

    explicit WideBinaryField(const BinaryModulus& modulus)
        : modulus_(modulus),
          is_narrow_(kWords == 1 && modulus.shift >= 32),
          slot_(is_narrow_ ? 1 : 2 * kWords) {}

    u32 depth() const { return 1; }
    size_t leaf_steps() const { return 63; }
    Costs costs() const { return {8.0 * kWords * kWords, 2.0 * double(slot_)}; }
    Split<Scalar> split(Scalar a) const { return {0, a}; }
    Scalar negate(Scalar a) const { return a; }
    Scalar raise(Scalar unit, u32) const { return unit; }

    Scalar sum_of_products(Scalar a, Scalar x, Scalar b, Scalar y) const {
        Word result;
        combine_prepared(&result, a, &x, b, &y, 1);
        return result;
    }

    void combine_prepared(Word* out, Scalar a, const Word* f, Scalar b, const Word* g,
                          size_t count) const {
        kernels().binary_combine[kWords - 1](words(out), words(&a), words(f), words(&b), words(g),
                                             count, modulus_);
    }

    Scalar dot(const Word* f, const Word* last, size_t count) const {
        Word result;
        kernels().binary_dot[kWords - 1](words(&result), words(f), words(last), count, modulus_);
        return result;
    }

    // A product of two elements has at most 2d - 1 bits and sums do not carry: a slot holds them.
    Matrix<Poly> product(const Matrix<Poly>& left, const Matrix<Poly>& right, size_t from,
                         size_t to, Context& context, Kept* kept = nullptr) const {
        auto spread = [&](const Poly& f) {
            const size_t count = std::min(f.size(), to);
            Bits bits{Words<u64>(count * slot_, 0)};
            for (size_t i = 0; i < count; ++i) {
                std::copy_n(words(&f[i]), kWords, &bits.words[i * slot_]);
            }
            trim(bits.words);
            return bits;
        };
        const size_t end = std::min(to, kAll / 256);
        Matrix<Bits> wide = binary_product(left.map(spread), right.map(spread), 64 * slot_ * from,
                                           64 * slot_ * end, context, kept, is_narrow_);
        for (Bits& bits : wide.entries) {
            bits.words.resize(round_up(bits.words.size(), slot_), 0);
        }
        return wide.map([&](const Bits& bits) {
            Poly f(bits.words.size() / slot_);
            kernels().binary_reduce[kWords - 1](words(f.data()), bits.words.data(), slot_, f.size(),
                                                modulus_);
            trim(f);
            return f;
        });
    }

  private:
    static u64* words(Word* element) { return reinterpret_cast<u64*>(element); }
    static const u64* words(const Word* element) { return reinterpret_cast<const u64*>(element); }

    const BinaryModulus modulus_;
    const bool is_narrow_;  // d <= 32
    const size_t slot_;     // in words
};

}  // namespace minlfsr
