// Gives Python one ring's arithmetic and engine. They take reduced, contiguous arrays.
#pragma once
#include <nanobind/stl/vector.h>

#include "binding/elements.hpp"
#include "engine/batch.hpp"
#include "engine/joint.hpp"

namespace minlfsr {

// Runs job(context) without the GIL, taking it back now and then for signals and progress.
template <class Job>
auto released(size_t threads, nb::handle progress, Job job) {
    nb::gil_scoped_release release;
    Context context(threads, [progress](size_t position) {
        nb::gil_scoped_acquire acquire;
        if (PyErr_CheckSignals()) {
            throw nb::python_error();
        }
        if (!progress.is_none()) {
            progress(position);
        }
    });
    return job(context);
}

template <class Ring, class Array>
View<typename Ring::Element> terms_for(const Ring& ring, const Array& array) {
    const auto terms = view_of<typename Ring::Element>(array);
    if (!ring.depth()) {
        throw nb::value_error("the engine needs a prime power");
    }
    if (terms.count >> 32) {
        throw nb::value_error("terms: the engine takes fewer than 2^32");
    }
    return terms;
}

template <class Scalar>
nb::object head_tuple(const Head<Scalar>& head, i64 positions) {
    return nb::make_tuple(head.key / positions, head.key % positions + 1, head.valuation,
                          head.constant);
}

template <class Ring>
[[gnu::cold]] void bind_arithmetic(nb::class_<Ring>& type) {
    using Element = typename Ring::Element;
    using Scalar = typename Ring::Scalar;
    using Array = Elements<Element>;
    static const auto poly = [](const Ring& ring, const Array& array) {
        const View<Element> view = view_of<Element>(array);
        return ring.pack(view.data, view.count);
    };
    type.def_prop_ro("item_size", [](const Ring&) { return sizeof(Element); });
    type.def("multiply", [](const Ring& ring, const Array& f, const Array& g) {
        const auto product = released(1, nb::none(), [&](Context& context) {
            return ring.product(single(poly(ring, f)), single(poly(ring, g)), 0, kAll, context);
        });
        return to_numpy(ring, product(0, 0));
    });
    type.def("combine", [](const Ring& ring, Scalar a, const Array& f, Scalar b, const Array& g) {
        return to_numpy(ring, ring.combination(a, poly(ring, f), 0, b, poly(ring, g), 0));
    });
    type.def("sum_of_products", [](const Ring& ring, Scalar a, Scalar x, Scalar b, Scalar y) {
        return ring.sum_of_products(a, x, b, y);
    });
}

// The register's L + 1 coefficients, divided by the first. Only rings of words have this.
template <class Ring>
nb::object feedback_of(const Ring& ring, const Basis<Ring>& basis, u64 inverting_power) {
    if constexpr (std::is_integral_v<typename Ring::Element>) {
        const size_t index = register_index(ring, basis.heads);
        const auto& row = *basis.rows[index].body;
        Words<typename Ring::Element> words(
            std::max(complexity_of(ring, basis.heads) + 1, row.size()), 0);
        u64 inverse = 1;
        for (u64 base = basis.heads[index].constant; base != 1 && inverting_power;
             inverting_power /= 2) {
            inverse = inverting_power % 2 ? ring.sum_of_products(inverse, base, 0, 0) : inverse;
            base = ring.sum_of_products(base, base, 0, 0);
        }
        ring.unpack(words.data(), inverse == 1 ? row : ring.combination(inverse, row, 0, 0, {}, 0));
        return to_numpy(std::move(words));
    }
    throw nb::type_error("the ring's elements are wider than a word");
}

template <class Ring>
[[gnu::cold]] void bind_basis(nb::class_<Ring>& ring_type) {
    struct State {
        nb::object owner;  // keeps `ring` alive
        const Ring* ring;
        Basis<Ring> basis;
    };
    nb::class_<State>(ring_type, "Basis")
        .def_prop_ro("count", [](const State& state) { return state.basis.count; })
        .def_prop_ro(
            "complexity",
            [](const State& state) { return complexity_of(*state.ring, state.basis.heads); })
        .def_prop_ro("heads",
                     [](const State& state) {
                         nb::list heads;
                         for (const auto& head : state.basis.heads) {
                             heads.append(head_tuple(head, 2));
                         }
                         return heads;
                     })
        .def_prop_ro("register",
                     [](const State& state) {
                         const size_t index = register_index(*state.ring, state.basis.heads);
                         return nb::make_tuple(index, state.basis.heads[index].constant);
                     })
        .def("row",
             [](const State& state, size_t index) {
                 const auto& row = state.basis.rows.at(index);
                 return to_numpy(*state.ring, *row.body, row.shift);
             })
        .def("feedback",
             [](const State& state, u64 inverting_power) {
                 return feedback_of(*state.ring, state.basis, inverting_power);
             })
        .def(
            "advance",
            [](const State& state, nb::handle array, size_t threads, nb::handle progress) {
                const Integers words(array);
                Words<Stored<typename Ring::Element>> copy;
                const auto terms = terms_for(*state.ring, words.contiguous(copy));
                if (terms.count < state.basis.count) {
                    throw nb::value_error("terms went missing");
                }
                State next = state;
                released(threads, progress, [&](Context& context) {
                    Engine<Ring>({*next.ring, next.basis, terms, nullptr, true, context}).finish();
                });
                return next;
            },
            nb::arg(), nb::arg(), nb::arg().none());
    ring_type.def(
        "start", [](const Ring& ring) { return State{nb::find(&ring), &ring, Basis<Ring>(ring)}; });
}

template <class Ring>
[[gnu::cold]] void bind_complexities(nb::class_<Ring>& type) {
    using Element = typename Ring::Element;
    type.def(
        "complexity",
        [](const Ring& ring, const Elements<Element>& array, size_t threads, nb::handle progress) {
            const auto terms = terms_for(ring, array);
            return released(threads, progress, [&](Context& context) {
                return complexity_alone(ring, terms, nullptr, context);
            });
        },
        nb::arg().noconvert(), nb::arg(), nb::arg().none());
    type.def(
        "profile",
        [](const Ring& ring, const Elements<Element>& array, size_t threads, nb::handle progress) {
            const auto terms = terms_for(ring, array);
            Words<u32> profile(terms.count);
            released(threads, progress, [&](Context& context) {
                complexity_alone(ring, terms, profile.data(), context);
            });
            return to_numpy(std::move(profile));
        },
        nb::arg().noconvert(), nb::arg(), nb::arg().none());
    type.def(
        "complexities", [](const Ring& ring, const Elements<Element, 2>& rows, size_t threads) {
            if (!ring.depth()) {
                throw nb::value_error("the engine needs a prime power");
            }
            Words<i64> result(rows.shape(0));
            released(threads, nb::none(), [&](Context& context) {
                batch_complexities(ring, result.data(), view_of<Element>(rows).data, rows.shape(0),
                                   rows.shape(1) / kStoredPerElement<Element>, context);
            });
            return to_numpy(std::move(result));
        });
}

template <class Ring>
[[gnu::cold]] void bind_joint(nb::class_<Ring>& type) {
    using Element = typename Ring::Element;
    auto solve = [](const Ring& ring, const std::vector<Elements<Element>>& arrays,
                    nb::handle progress) {
        std::vector<View<Element>> sequences;
        for (const auto& array : arrays) {
            sequences.push_back(terms_for(ring, array));
        }
        Heads<typename Ring::Scalar> heads;
        const auto column = released(1, progress, [&](Context& context) {
            JointSolver<Ring> solver(ring, sequences, context);
            auto lambdas = solver.run();
            heads = solver.heads;
            return lambdas;
        });
        nb::list rows;
        for (size_t i = 0; i < heads.size(); ++i) {
            rows.append(nb::make_tuple(head_tuple(heads[i], kJointPositions),
                                       to_numpy(ring, column(i, 0))));
        }
        return rows;
    };
    type.def("joint_rows", solve, nb::arg(), nb::arg().none());
}

template <class Ring>
void bind_ring(nb::module_& module, const char* name) {
    nb::class_<Ring> type(module, name);
    bind_arithmetic(type);
    bind_basis(type);
    bind_complexities(type);
    bind_joint(type);
}

template <class Ring, class... Arguments>
nb::object make(const Arguments&... arguments) {
    return nb::cast(new Ring(arguments...), nb::rv_policy::take_ownership);
}

// Each kind of ring has a source file of its own, so that they compile side by side.
void bind_binary_fields(nb::module_& module);
void bind_modular_rings(nb::module_& module);
void bind_limb_rings(nb::module_& module);
void bind_vector_rings(nb::module_& module);

}  // namespace minlfsr
