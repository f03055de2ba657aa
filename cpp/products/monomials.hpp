// Takes entries of the form c x^k out of a product of matrices.
// Over Z/p^r, a row may go through a whole window kept, or shifted at every step. Its one entry is
// then twice as long as the others, and would double the size of every transform.
#pragma once
#include "support/polynomial.hpp"

namespace minlfsr {

template <class Word>
bool is_monomial(const Words<Word>& f) {
    return !f.empty() && std::all_of(f.begin(), f.end() - 1, [](const Word& c) { return !c; });
}

// sum += coefficients [from, to) of monomial * f, where sum starts at `from`.
template <class Ring, class Poly>
void add_shifted(const Ring& ring, Poly& sum, const Poly& monomial, const Poly& f, size_t from,
                 size_t to) {
    const size_t shift = monomial.size() - 1;
    const size_t start = std::max(from, shift);
    const size_t end = std::min(to, shift + f.size());
    if (start >= end) {
        return;
    }
    sum.resize(std::max(sum.size(), end - from), 0);
    auto* out = &sum[start - from];
    ring.combine(out, 1, out, monomial.back(), &f[start - shift], end - start);
    trim(sum);
}

// Coefficients [from, to) of left * right. `multiply` takes views of the other entries.
template <class Ring, class Word, class Multiply>
Matrix<Words<Word>> product_around_monomials(const Ring& ring, const Matrix<Words<Word>>& left,
                                             const Matrix<Words<Word>>& right, size_t from,
                                             size_t to, const Multiply& multiply) {
    auto view = [&](const Words<Word>& f) {
        return View<Word>{f.data(), ring.depth() > 1 && is_monomial(f) ? 0 : f.size()};
    };
    if (ring.depth() <= 1) {
        return multiply(left.map(view), right.map(view));
    }
    const auto left_rest = left.map(view);
    const auto right_rest = right.map(view);
    Matrix<Words<Word>> result = multiply(left_rest, right_rest);
    for (size_t i = 0; i < left.rows; ++i) {
        for (size_t k = 0; k < left.columns; ++k) {
            if (left(i, k).empty()) {
                continue;
            }
            for (size_t j = 0; j < right.columns; ++j) {
                if (!left_rest(i, k).count) {
                    add_shifted(ring, result(i, j), left(i, k), right(k, j), from, to);
                } else if (!right_rest(k, j).count && !right(k, j).empty()) {
                    add_shifted(ring, result(i, j), right(k, j), left(i, k), from, to);
                }
            }
        }
    }
    return result;
}

}  // namespace minlfsr
