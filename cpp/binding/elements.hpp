// Elements and arrays of them, to and from Python. A Tuple is an int whose bits are its parts, and
// an array of them is a flat array of words.
#pragma once
#include <cstring>

#include "binding/arrays.hpp"

namespace minlfsr {

template <class Element>
using Stored = std::conditional_t<std::is_integral_v<Element>, Element, u64>;
template <class Element, size_t Dimensions = 1>
using Elements = Input<Stored<Element>, Dimensions>;
template <class Element>
constexpr size_t kStoredPerElement = sizeof(Element) / sizeof(Stored<Element>);

template <class Element>
View<Element> view_of(View<Stored<Element>> words) {
    return {reinterpret_cast<const Element*>(words.data), words.count / kStoredPerElement<Element>};
}

template <class Element, class Array>
View<Element> view_of(const Array& array) {
    return view_of<Element>(View<Stored<Element>>{array.data(), array.size()});
}

// The coefficients of x^shift f.
template <class Ring>
auto to_numpy(const Ring& ring, const typename Ring::Poly& f, size_t shift = 0) {
    using Element = typename Ring::Element;
    Words<Stored<Element>> words(f.empty() ? 0 : (shift + f.size()) * kStoredPerElement<Element>,
                                 0);
    if (!f.empty()) {
        ring.unpack(reinterpret_cast<Element*>(words.data()) + shift, f);
    }
    return to_numpy(std::move(words));
}

}  // namespace minlfsr

namespace nanobind::detail {

template <class Part, size_t Count>
struct type_caster<minlfsr::Tuple<Part, Count>> {
    using Tuple = minlfsr::Tuple<Part, Count>;
    NB_TYPE_CASTER(Tuple, const_name("int"))

    bool from_python(handle source, uint8_t, cleanup_list*) noexcept {
        const object data = steal(PyObject_CallMethod(source.ptr(), "to_bytes", "ns",
                                                      Py_ssize_t(sizeof value), "little"));
        if (!data.is_valid() || !PyBytes_Check(data.ptr())) {
            PyErr_Clear();
            return false;
        }
        std::memcpy(value.parts, PyBytes_AsString(data.ptr()), sizeof value);
        return true;
    }

    static handle from_cpp(const Tuple& tuple, rv_policy, cleanup_list*) noexcept {
        return PyObject_CallMethod(reinterpret_cast<PyObject*>(&PyLong_Type), "from_bytes", "y#s",
                                   reinterpret_cast<const char*>(tuple.parts),
                                   Py_ssize_t(sizeof tuple), "little");
    }
};

}  // namespace nanobind::detail
