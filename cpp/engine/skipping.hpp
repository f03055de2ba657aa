// Passes over terms that the basis already explains.
#pragma once
#include "engine/run.hpp"

namespace minlfsr {

// Repeats a steady step: the first `kept` rows stay, and the others are shifted.
template <class Ring>
void repeat_steady_step(Run<Ring>& run, size_t kept, size_t steps) {
    for (size_t i = kept; i < run.basis.rows.size(); ++i) {
        run.basis.rows[i].shift += steps;
        run.basis.heads[i].key += 2 * i64(steps);
    }
    run.count_steps(steps);
}

template <class Ring>
bool explains_next_term(const Run<Ring>& run, size_t kept) {
    if (!run.remaining()) {
        return false;
    }
    for (size_t i = 0; i < kept; ++i) {
        if (run.discrepancy(i)) {
            return false;
        }
    }
    return true;
}

// After a steady step: repeats it for as long as the kept rows explain the terms.
template <class Ring>
void skip_explained_terms(Run<Ring>& run, size_t kept) {
    // A chance zero ends within a few terms; only a longer run is worth a product.
    for (int probe = 0; probe < 32; ++probe) {
        if (!explains_next_term(run, kept)) {
            return;
        }
        repeat_steady_step(run, kept, 1);
    }
    const auto column = run.basis.column(kept);
    const size_t largest_block = std::max<size_t>(4 * column.longest(), 1 << 16);
    size_t block = std::max<size_t>(column.longest(), 1024);
    while (run.remaining()) {
        const size_t count = std::min(block, run.remaining());
        size_t explained = count;
        for (const auto& residual : run.residuals(column, count).entries) {
            if (!residual.empty()) {
                explained = std::min(explained, first_nonzero(residual));
            }
        }
        repeat_steady_step(run, kept, explained);
        run.context.poll(count);
        if (explained < count) {
            return;
        }
        block = std::min(4 * block, largest_block);
    }
}

}  // namespace minlfsr
