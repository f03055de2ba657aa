// What the engine needs of polynomials, for rings that store elements of one fixed size.
// Ring supplies the scalar operations, combine() and dot() on arrays, and product().
#pragma once
#include "engine/cost_model.hpp"
#include "rings/dense_leaf.hpp"

namespace minlfsr {

template <class Ring, class Word>
struct DenseRing {
    using Element = Word;
    using Scalar = ScalarOf<Word>;
    using Poly = Words<Word>;

    Poly pack(const Word* terms, size_t count) const {
        Poly f(terms, terms + count);
        trim(f);
        return f;
    }
    void unpack(Word* out, const Poly& f) const { std::copy(f.begin(), f.end(), out); }

    // Coefficient count - 1 of f * terms.
    Scalar discrepancy(const Poly& f, const Word* terms, size_t count) const {
        return self().dot(f.data(), terms + count - 1, std::min(f.size(), count));
    }

    // a * x^f_shift * f + b * x^g_shift * g.
    Poly combination(Scalar a, const Poly& f, size_t f_shift, Scalar b, const Poly& g,
                     size_t g_shift) const {
        const size_t f_end = f_shift + f.size();
        const size_t g_end = g_shift + g.size();
        size_t cuts[] = {0, f_shift, f_end, g_shift, g_end};
        std::sort(cuts, cuts + 5);
        Poly sum(cuts[4]);
        for (int i = 0; i < 4; ++i) {
            const size_t at = cuts[i];
            const size_t count = cuts[i + 1] - at;
            const Word* x = f_shift <= at && at < f_end ? &f[at - f_shift] : nullptr;
            const Word* y = g_shift <= at && at < g_end ? &g[at - g_shift] : nullptr;
            if (!x && !y) {
                std::fill_n(sum.data() + at, count, 0);
            } else if (count) {
                self().combine(&sum[at], x ? a : Scalar(0), x ? x : y, y ? b : Scalar(0), y ? y : x,
                               count);
            }
        }
        trim(sum);
        return sum;
    }

    void combine_into(Poly& out, Scalar a, const Poly& f, Scalar b, const Poly& g) const {
        out = combination(a, f, 0, b, g, 0);
    }

    // The first `width` columns of the matrix of the next `steps` steps.
    Matrix<Poly> leaf(Heads<Scalar>& heads, const Matrix<Poly>& residuals, LeafSteps& steps,
                      size_t width, u32* profile, Context& context) const {
        const DenseLeaf<Ring, Word> leaf(self(), steps.count, width);
        if (self().depth() == 1) {
            return leaf.over_field(heads, residuals, profile, context);
        }
        return leaf.over_ring(heads, residuals, steps, profile, context);
    }

    // out = a * f + b * g. prepare() puts a scalar in the form that the ring's kernel takes.
    Scalar prepare(Scalar scalar) const { return scalar; }
    void combine(Word* out, Scalar a, const Word* f, Scalar b, const Word* g, size_t count) const {
        self().combine_prepared(out, self().prepare(a), f, self().prepare(b), g, count);
    }

  protected:
    const Ring& self() const { return static_cast<const Ring&>(*this); }
};

}  // namespace minlfsr
