// Two threads on a window whose products are too small to share.
#pragma once
#include "engine/run.hpp"

namespace minlfsr {

// The steps in one chunk, or 0 for no overlap. Larger matrices modulo several primes are better
// shared by transforms.
template <class Ring>
size_t overlap_chunk(const Run<Ring>& run, size_t leaf_steps) {
    const bool has_large_products = run.ring.depth() > 1 && run.ring.costs().primes > 1;
    if (run.context.threads() < 2 || has_large_products) {
        return 0;
    }
    size_t chunk = leaf_steps;
    while (chunk < tuning.overlap_steps) {
        chunk *= 2;
    }
    return chunk;
}

// Like solver.solve(). While one chunk is solved, a helper applies the chunk before it to the rest
// of the window and to the matrix so far.
template <class Ring, class Solver, class Poly>
Matrix<Poly> solve_overlapped(Run<Ring>& run, Solver& solver, const Matrix<Poly>& window,
                              size_t steps, size_t chunk) {
    Matrix<Poly> latest = solver.solve(window, chunk, Stop::at_end);
    Matrix<Poly> earlier;
    Matrix<Poly> rest;
    auto all_so_far = [&](Context& context) {
        return earlier.rows ? run.ring.product(latest, earlier, 0, kAll, context) : latest;
    };
    for (size_t done = chunk; done < steps && !solver.gives_up(); done += chunk) {
        const Matrix<Poly>& before_latest = done == chunk ? window : rest;
        auto after_latest = [&](size_t count, Context& context) {
            return run.ring.product(latest, before_latest, chunk, chunk + count, context);
        };
        const size_t left = steps - done;
        const size_t count = std::min(chunk, left);
        Matrix<Poly> next;
        Matrix<Poly> next_rest;
        run.context.overlap(
            [&] { next = solver.solve(after_latest(count, run.context), count, Stop::at_end); },
            [&](Context& side) {
                if (count < left) {
                    next_rest = after_latest(left, side);
                }
                earlier = all_so_far(side);
            });
        latest = std::move(next);
        rest = std::move(next_rest);
    }
    return all_so_far(run.context);
}

}  // namespace minlfsr
