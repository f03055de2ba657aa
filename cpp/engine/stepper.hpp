// The quadratic iteration: one term at a time, on whole rows.
#pragma once
#include "engine/run.hpp"

namespace minlfsr {

template <class Ring>
class Stepper {
    using Scalar = typename Ring::Scalar;
    using Row = typename Basis<Ring>::Row;

  public:
    explicit Stepper(Run<Ring>& run) : run_(run) {}

    // Returns how many rows were kept if the step was steady, and otherwise 0.
    size_t step() {
        std::vector<Row>& rows = run_.basis.rows;
        Scalar discrepancies[kMostRows];
        size_t work = 64;
        for (size_t i = 0; i < rows.size(); ++i) {
            discrepancies[i] = rows[i].body->empty() ? Scalar(1) : run_.discrepancy(i);
            work += rows[i].body->size();
        }
        rule_.plan(run_.ring, run_.basis.heads, discrepancies);
        const size_t kept = rule_.is_steady(rows.size()) ? rule_.kept_rows() : 0;
        next_rows_.clear();
        for (const auto* move : rule_) {
            next_rows_.push_back(moved(*move, rows));
        }
        rows.swap(next_rows_);
        run_.count_steps(1);
        run_.context.poll(work);
        return kept;
    }

  private:
    Row moved(const Move<Scalar>& move, const std::vector<Row>& rows) const {
        const Row& f = rows[move.row];
        if (move.kind == MoveKind::keep) {
            return f;
        }
        if (move.kind == MoveKind::shift) {
            return {f.body, f.shift + 1};
        }
        const Row& g = rows[move.pivot];
        const size_t f_shift = f.body->empty() ? g.shift : f.shift;
        const size_t g_shift = g.body->empty() ? f_shift : g.shift;
        const size_t shift = std::min(f_shift, g_shift);
        auto body = run_.ring.combination(move.a, *f.body, f_shift - shift, move.b, *g.body,
                                          g_shift - shift);
        return Basis<Ring>::row(std::move(body), shift);
    }

    Run<Ring>& run_;
    StepRule<Scalar> rule_;
    std::vector<Row> next_rows_;
};

}  // namespace minlfsr
