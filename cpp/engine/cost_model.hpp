// Chooses between the quadratic iteration and divide and conquer. Costs are rough cycle counts.
#pragma once
#include <cmath>

#include "support/polynomial.hpp"

namespace minlfsr {

// Rough cycles, for the cost model: per coefficient of a row operation, and transforms per product.
struct Costs {
    double row, primes;
};

struct CostModel {
    Costs ring;
    bool is_field;
    double leaf, length;  // length: of the rows so far

    double quadratic(double rows, double steps) const {
        return steps * rows * ((length + steps / 4) * ring.row * 1.5 + 150);
    }

    // Matrices cost rows^2 transforms and rows^3 pointwise products at each level.
    double divided(double rows, double steps) const {
        const double set_up = ring.primes * (length + steps) * rows * (20 + 3 * rows) + 4000;
        if (is_field) {
            return set_up;
        }
        const double levels = std::max(0.0, std::log2(steps / leaf));
        const double leaves = rows * (60 + std::min(leaf, steps) * (0.5 + rows / 4) * ring.row);
        return set_up + steps * (leaves + levels * ring.primes * rows * rows * (9 + 0.3 * rows));
    }

    // Few rows always fit in memory linear in the input. Many must fit a fixed budget.
    bool fits(size_t rows, size_t steps) const {
        return rows <= 8 || double(rows * rows) * double(steps) * (24 + 8 * ring.primes) < 1e9;
    }

    bool pays(size_t rows, size_t steps) const {
        return divided(double(rows), double(steps)) < quadratic(double(rows), double(steps));
    }

    // The count of rows at which to give a window up. The margin rides out brief peaks.
    size_t row_limit(size_t rows, size_t steps) const {
        while (!is_field && rows < kMostRows && fits(rows + 1, steps) && pays(rows + 1, steps)) {
            ++rows;
        }
        return std::max<size_t>(rows + 2, 8);
    }
};

}  // namespace minlfsr
