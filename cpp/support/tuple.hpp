// An element that is wider than a word: the limbs of a number, or the coordinates of a vector.
#pragma once
#include <type_traits>

#include "kernels/kernels.hpp"

namespace minlfsr {

template <class Part, size_t Count>
struct Tuple {
    Part parts[Count];

    Tuple() = default;  // unset, like a word
    Tuple(u64 first) : parts{Part(first)} {}

    Part& operator[](size_t i) { return parts[i]; }
    const Part& operator[](size_t i) const { return parts[i]; }

    explicit operator bool() const {
        Part any = 0;
        for (Part part : parts) {
            any |= part;
        }
        return any != 0;
    }
};

// What the step rule computes with. Every element that fits a word is held in one.
template <class Element>
using ScalarOf = std::conditional_t<std::is_integral_v<Element>, u64, Element>;

}  // namespace minlfsr
