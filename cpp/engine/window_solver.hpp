// Divide and conquer: the matrix of the next steps, from a window of the rows' residuals.
#pragma once
#include "engine/overlap.hpp"

namespace minlfsr {

template <class Ring>
class WindowSolver {
    using Poly = typename Ring::Poly;

  public:
    // The window is given up once the basis has more than `row_limit` rows.
    WindowSolver(Run<Ring>& run, size_t leaf_steps, size_t row_limit)
        : run_(run),
          leaf_steps_(leaf_steps),
          row_limit_(row_limit),
          chunk_(overlap_chunk(run, leaf_steps)) {}

    // Takes `steps` steps, or fewer if it gives up or may stop early, and returns their matrix.
    Matrix<Poly> solve(const Matrix<Poly>& window, size_t steps, Stop stop) {
        if (steps < 2 * leaf_steps_) {
            return leaf(window, steps, window.rows, stop);
        }
        if (chunk_ && steps >= 4 * chunk_ && steps <= 8 * chunk_) {
            return solve_overlapped(run_, *this, window, steps, chunk_);
        }
        size_t half = leaf_steps_;
        while (2 * half < steps) {
            half *= 2;
        }
        const size_t start = run_.basis.count;
        Matrix<Poly> first = solve(window, half, Stop::at_few_rows);
        if (gives_up()) {
            return first;
        }
        const size_t done = run_.basis.count - start;
        const size_t rest = steps - (stop == Stop::at_end ? done : half);
        Kept kept;
        Matrix<Poly> second = solve(
            run_.ring.product(first, window, done, done + rest, run_.context, &kept), rest, stop);
        if (run_.is_finished()) {
            return {};
        }
        // second * first, transposed so that `first` is on the left again.
        first = std::move(first).transposed();
        second = std::move(second).transposed();
        return run_.ring.product(first, second, 0, kAll, run_.context, &kept).transposed();
    }

    // The first `columns` columns of the matrix, by the ring's quadratic base case.
    Matrix<Poly> leaf(const Matrix<Poly>& window, size_t steps, size_t columns, Stop stop) {
        u32* profile = run_.profile ? run_.profile + run_.basis.count : nullptr;
        LeafSteps taken{steps, stop == Stop::at_end ? 0 : std::min(kWaitSteps, steps / 2)};
        Matrix<Poly> matrix =
            run_.ring.leaf(run_.basis.heads, window, taken, columns, profile, run_.context);
        run_.advance(taken.count);
        run_.context.poll(steps * 16 * matrix.entries.size());
        return matrix;
    }

    bool gives_up() const { return run_.basis.heads.size() > row_limit_; }

  private:
    Run<Ring>& run_;
    const size_t leaf_steps_;
    const size_t row_limit_;
    const size_t chunk_;
};

}  // namespace minlfsr
