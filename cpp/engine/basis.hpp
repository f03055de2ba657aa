// A minimal Groebner basis, and how a planned step changes its rows.
#pragma once
#include "engine/step_rule.hpp"

namespace minlfsr {

// The basis for `count` terms. Row i has lambda = x^shift * body; gamma follows from the terms.
// The one row that can have lambda = 0 is [x^(count + 1), 0]. Bodies are shared, never changed.
template <class Ring>
struct Basis {
    using Poly = typename Ring::Poly;
    struct Row {
        std::shared_ptr<const Poly> body;
        size_t shift;
    };

    static Row row(Poly body, size_t shift = 0) {
        return {std::make_shared<const Poly>(std::move(body)), shift};
    }
    static Poly one(const Ring& ring) {
        const typename Ring::Element element = 1;
        return ring.pack(&element, 1);
    }
    explicit Basis(const Ring& ring) : rows{row(one(ring)), row({})} {}

    // The first `height` rows, with their shifts written out.
    Matrix<Poly> column(size_t height) const {
        Matrix<Poly> result(height, 1);
        for (size_t i = 0; i < height; ++i) {
            result(i, 0) = shifted(*rows[i].body, rows[i].shift);
        }
        return result;
    }

    void set_rows(Matrix<Poly> column) {
        rows.clear();
        for (Poly& body : column.entries) {
            rows.push_back(row(std::move(body)));
        }
    }

    size_t longest_row() const {
        size_t length = 0;
        for (const Row& own : rows) {
            if (!own.body->empty()) {
                length = std::max(length, own.shift + own.body->size());
            }
        }
        return length;
    }

    size_t count = 0;
    Heads<typename Ring::Scalar> heads{{1, 0, 1}, {2, 0, 0}};
    std::vector<Row> rows;
};

}  // namespace minlfsr
