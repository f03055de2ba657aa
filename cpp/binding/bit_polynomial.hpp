// Gives Python polynomials over GF(2) that stay packed from one operation to the next.
#pragma once
#include <cstring>

#include "binding/ring_binding.hpp"
#include "products/binary_product.hpp"

namespace minlfsr {

// Bit i of byte j is the coefficient of x^(8j + i).
inline Bits bits_of(const nb::bytes& packed) {
    Bits f{Words<u64>(packed.size() / 8 + 1, 0)};
    std::memcpy(f.words.data(), packed.data(), packed.size());
    trim(f.words);
    return f;
}

inline Bits bits_between(const Bits& f, size_t from, size_t to) {
    const View<u64> all{f.words.data(), f.words.size()};
    const View<u64> words = all.part(from / 64, to / 64 + 1);
    return cut_bits(Words<u64>(words.data, words.data + words.count), from % 64,
                    to - from / 64 * 64);
}

inline void bind_bit_polynomial(nb::module_& module) {
    auto sum = [](Bits f, const Bits& g) {
        add_shifted(f, g, 0);
        return f;
    };
    auto product = [](const Bits& f, const Bits& g) {
        return released(1, nb::none(), [&](Context& context) {
            return std::move(binary_product(single(f), single(g), 0, kAll, context, nullptr)(0, 0));
        });
    };
    nb::class_<Bits> type(module, "BitPoly");
    type.def("__init__", [](Bits* f, const nb::bytes& packed) { new (f) Bits(bits_of(packed)); });
    type.def("__bytes__",
             [](const Bits& f) { return nb::bytes(f.words.data(), 8 * f.words.size()); });
    type.def("__add__", sum);
    type.def("__sub__", sum);
    type.def("__mul__", product);
    type.def("coefficient", [](const Bits& f, size_t index) { return coefficient(f, index); });
    type.def("length", [](const Bits& f) { return f.size(); });
    type.def("left_shift", [](const Bits& f, size_t count) { return shifted(f, count); });
    type.def("right_shift",
             [](const Bits& f, size_t count) { return bits_between(f, count, kAll); });
    type.def("truncate", [](const Bits& f, size_t count) { return bits_between(f, 0, count); });
}

}  // namespace minlfsr
