// The base case of divide and conquer, for rings that store one element per word.
#pragma once
#include "engine/step_rule.hpp"
#include "support/context.hpp"

namespace minlfsr {

// A buffer holds a row's residual, then its matrix entries, interleaved by power of x. Times x
// moves the entries' start down, so they have room to move once for each step. Both parts are
// padded for combinations that round their length up to whole vectors.
template <class Ring, class Word>
class DenseLeaf {
    using Scalar = ScalarOf<Word>;
    using Poly = Words<Word>;

    struct Row {
        Word* buffer;
        Word* residual;
        Word* entries;
        size_t length;  // of the entries
    };

  public:
    DenseLeaf(const Ring& ring, size_t steps, size_t width)
        : ring_(ring),
          steps_(steps),
          width_(width),
          entries_at_(round_up(steps + kVectorLanes + width * steps, kVectorLanes)),
          stride_(round_up(entries_at_ + width * (steps + 1) + kVectorLanes, kVectorLanes)),
          spare_lanes_(Ring::kHasLanes ? kernels().lanes * 4 / sizeof(Word) - 1 : 0) {}

    // Combinations write `length` entries, which only grows, so a reused buffer holds zeros
    // beyond them. It stops before an optional step that would add to the fewest rows so far.
    Matrix<Poly> over_ring(Heads<Scalar>& heads, const Matrix<Poly>& residuals, LeafSteps& taken,
                           u32* profile, Context& context) const {
        Word* unused =
            context.scratch<Word>(stride_ * 2 * std::min<size_t>(2 * ring_.depth(), kMostRows));
        Word* spare[2 * kMostRows];
        size_t spares = 0;
        auto take_buffer = [&] {
            if (spares) {
                return spare[--spares];
            }
            Word* buffer = unused;
            unused += stride_;
            std::fill_n(buffer, steps_ + kVectorLanes, Word(0));
            std::fill(buffer + entries_at_, buffer + stride_, Word(0));
            return buffer;
        };

        Row storage[2][kMostRows];
        Row* rows = storage[0];
        Row* next = storage[1];
        for (size_t i = 0; i < heads.size(); ++i) {
            rows[i] = start(take_buffer(), residuals, i);
        }
        StepRule<Scalar> rule;
        Scalar discrepancies[kMostRows];
        size_t length = width_;
        size_t fewest_rows = kMostRows;
        Heads<Scalar> heads_before;
        for (size_t left = steps_; left--;) {
            const size_t count = heads.size();
            for (size_t i = 0; i < count; ++i) {
                discrepancies[i] = *rows[i].residual;
            }
            const bool may_stop = left < taken.optional && count <= fewest_rows;
            if (may_stop) {
                heads_before = heads;
            }
            rule.plan(ring_, heads, discrepancies);
            if (may_stop && heads.size() > count) {
                heads = heads_before;
                taken.count -= left + 1;
                break;
            }
            fewest_rows = std::min(fewest_rows, heads.size());
            // Combinations come first, while their sources still own their buffers.
            for (size_t i = 0; i < heads.size(); ++i) {
                const auto& move = rule[i];
                if (move.kind != MoveKind::combine) {
                    continue;
                }
                Word* buffer = take_buffer();
                next[i] = {buffer, buffer, buffer + entries_at_, 0};
                combine(next[i], ring_.prepare(move.a), rows[move.row], ring_.prepare(move.b),
                        rows[move.pivot], left, length);
            }
            for (size_t i = 0; i < heads.size(); ++i) {
                const auto& move = rule[i];
                if (move.kind == MoveKind::combine) {
                    continue;
                }
                next[i] = rows[move.row];
                rows[move.row].buffer = nullptr;
                if (move.kind == MoveKind::keep) {
                    ++next[i].residual;
                } else {
                    shift(next[i]);
                    std::fill_n(next[i].entries, width_, Word(0));
                    length = std::max(length, next[i].length);
                }
            }
            for (size_t i = 0; i < count; ++i) {
                if (rows[i].buffer) {
                    spare[spares++] = rows[i].buffer;
                }
            }
            if (profile) {
                *profile++ = u32(complexity_of(ring_, heads));
            }
            std::swap(rows, next);
        }

        Matrix<Poly> matrix(heads.size(), width_);
        for (size_t i = 0; i < matrix.rows; ++i) {
            set_row(matrix, i, rows[i]);
        }
        return matrix;
    }

    // In place. There are two rows: the register, and the one shifted last, whose discrepancy is
    // never zero. The lower of the two is the pivot.
    // Without vectors, a dot product gives each discrepancy for less than keeping residuals does.
    // One column is asked for only at the start, where it is lambda and its residual is the terms.
    Matrix<Poly> over_field(Heads<Scalar>& heads, const Matrix<Poly>& residuals, u32* profile,
                            Context& context) const {
        constexpr bool keeps_residuals = Ring::kHasLanes;
        const size_t size = 2 * stride_ + (keeps_residuals ? 0 : width_ * steps_);
        Word* buffers = context.scratch<Word>(size);
        std::fill_n(buffers, size, Word(0));
        Word* terms = buffers + 2 * stride_;
        if (!keeps_residuals) {
            interleave(terms, residuals);
        }
        const size_t first = register_index(ring_, heads);
        Row current = start(buffers, residuals, first);
        Row shifted = start(buffers + stride_, residuals, 1 - first);
        // Kept residuals are prepared at once, which their ring does by a constant factor.
        if constexpr (keeps_residuals) {
            for (Word* residual : {current.residual, shifted.residual}) {
                ring_.combine(residual, ring_.prepare(1), residual, 0, residual,
                              in_whole_vectors(steps_));
            }
        }
        auto prepared = [&](Scalar discrepancy) {
            if constexpr (keeps_residuals) {
                return discrepancy;
            } else {
                return ring_.prepare(discrepancy);
            }
        };
        i64 current_key = heads[first].key;
        i64 shifted_key = heads[1 - first].key;
        for (size_t left = steps_; left--;) {
            if (!keeps_residuals) {
                const size_t count = width_ * (steps_ - left);
                *current.residual = Word(
                    ring_.dot(current.entries, terms + count - 1, std::min(current.length, count)));
            }
            if (*current.residual && current_key < shifted_key) {
                std::swap(current, shifted);
                std::swap(current_key, shifted_key);
            }
            Row next = current;
            ++next.residual;
            if (*current.residual) {
                combine(next, prepared(*shifted.residual), current,
                        prepared(ring_.negate(*current.residual)), shifted,
                        keeps_residuals ? left : 0, std::max(current.length, shifted.length));
            }
            current = next;
            shift(shifted);
            shifted_key += 2;
            if (profile) {
                *profile++ = u32(current_key / 2);
            }
        }

        const auto constant =
            ring_.sum_of_products(current.entries[first], heads[first].constant, 0, 0);
        const size_t place = current_key > shifted_key ? 1 : 0;
        heads[place] = {current_key, 0, constant};
        heads[1 - place] = {shifted_key, 0, 0};
        Matrix<Poly> matrix(2, width_);
        set_row(matrix, place, current);
        set_row(matrix, 1 - place, shifted);
        return matrix;
    }

  private:
    // Writes a row's residual and its row of the identity matrix over zeros.
    Row start(Word* buffer, const Matrix<Poly>& residuals, size_t row) const {
        const Poly& residual = residuals(row, 0);
        std::copy_n(residual.begin(), std::min(steps_, residual.size()), buffer);
        if (row < width_) {
            buffer[entries_at_ + row] = 1;
        }
        return {buffer, buffer, buffer + entries_at_, width_};
    }

    // Lays residuals out so that, read backwards, they meet a row's entries.
    void interleave(Word* out, const Matrix<Poly>& residuals) const {
        for (size_t j = 0; j < width_; ++j) {
            const Poly& residual = residuals(j, 0);
            for (size_t k = 0; k < std::min(steps_, residual.size()); ++k) {
                out[width_ * (k + 1) - 1 - j] = residual[k];
            }
        }
    }

    // out = a * f + b * g, on `left` residual coefficients after the present one.
    template <class Prepared>
    void combine(Row& out, const Prepared& a, const Row& f, const Prepared& b, const Row& g,
                 size_t left, size_t length) const {
        out.length = std::max(f.length, g.length);
        if (left) {
            ring_.combine_prepared(out.residual, a, f.residual + 1, b, g.residual + 1,
                                   in_whole_vectors(left));
        }
        ring_.combine_prepared(out.entries, a, f.entries, b, g.entries, in_whole_vectors(length));
    }

    size_t in_whole_vectors(size_t count) const { return (count + spare_lanes_) & ~spare_lanes_; }

    // Times x. The residual stays, since the next step reads one coefficient further.
    void shift(Row& row) const {
        row.entries -= width_;
        row.length += width_;
    }

    void set_row(Matrix<Poly>& matrix, size_t index, const Row& row) const {
        for (size_t j = 0; j < width_; ++j) {
            Poly& entry = matrix(index, j);
            entry.resize(row.length / width_);
            for (size_t k = 0; k < entry.size(); ++k) {
                entry[k] = row.entries[k * width_ + j];
            }
            trim(entry);
        }
    }

    const Ring& ring_;
    const size_t steps_;
    const size_t width_;
    const size_t entries_at_;
    const size_t stride_;
    const size_t spare_lanes_;
};

}  // namespace minlfsr
