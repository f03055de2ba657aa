// Conversions between NumPy arrays, words and Python's containers.
#pragma once
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "support/polynomial.hpp"

namespace nb = nanobind;

namespace minlfsr {

template <class T, size_t Dimensions = 1>
using Input = nb::ndarray<const T, nb::ndim<Dimensions>, nb::c_contig, nb::device::cpu>;
template <class T>
using Output = nb::ndarray<nb::numpy, T, nb::ndim<1>>;

template <class T>
Output<T> to_numpy(Words<T> words) {
    if (words.empty()) {
        words = Words<T>(1), words.clear();  // NumPy needs an address
    }
    auto owned = std::make_unique<Words<T>>(std::move(words));
    nb::capsule owner(owned.get(),
                      [](void* data) noexcept { delete static_cast<Words<T>*>(data); });
    Words<T>* data = owned.release();
    return Output<T>(data->data(), {data->size()}, owner);
}

using Integers = nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

// Calls job(data) with the first of the types that the array holds.
template <class T, class... Others, class Job>
nb::object with_type(const Integers& values, const Job& job) {
    if (values.dtype() == nb::dtype<T>()) {
        return job(static_cast<const T*>(values.data()));
    }
    if constexpr (sizeof...(Others) > 0) {
        return with_type<Others...>(values, job);
    }
    throw nb::type_error("the array's type is not supported");
}

template <class Word, class T>
nb::object residues_as(const T* values, size_t count, u64 largest) {
    Words<Word> words(count);
    Word* out = words.data();
    const u64 modulus = largest + 1;
    if ((largest & modulus) == 0) {
        for (size_t i = 0; i < count; ++i) {
            out[i] = Word(values[i]) & Word(largest);
        }
    } else {
        for (size_t i = 0; i < count; ++i) {
            // A negative x is -1 - ~x.
            const bool negative = std::is_signed_v<T> && i64(values[i]) < 0;
            const u64 natural = negative ? ~u64(values[i]) : u64(values[i]);
            const u64 residue = natural < modulus ? natural : natural % modulus;
            out[i] = Word(negative ? largest - residue : residue);
        }
    }
    return nb::cast(to_numpy(std::move(words)));
}

// The values modulo largest + 1, in words of `item_size` bytes. Unless they may be reduced, it
// gives None if one is out of range.
inline nb::object residues(const Integers& values, u64 largest, size_t item_size, bool may_reduce) {
    return with_type<u64, i64, u8, u32, std::int32_t, u16, std::int16_t, std::int8_t>(
        values, [&](const auto* data) -> nb::object {
            const auto is_outside = [&](auto value) {
                return (std::is_signed_v<decltype(value)> && i64(value) < 0) ||
                       u64(value) > largest;
            };
            if (!may_reduce && std::any_of(data, data + values.size(), is_outside)) {
                return nb::none();
            }
            return item_size == 1   ? residues_as<u8>(data, values.size(), largest)
                   : item_size == 4 ? residues_as<u32>(data, values.size(), largest)
                                    : residues_as<u64>(data, values.size(), largest);
        });
}

// Faster than NumPy's tolist(), and it needs no list as large as the tuple.
inline nb::object to_tuple(const Integers& values) {
    return with_type<u8, u32, u64>(values, [count = values.size()](const auto* data) {
        nb::object tuple = nb::steal(PyTuple_New(Py_ssize_t(count)));
        if (!tuple.is_valid()) {
            throw nb::python_error();
        }
        const nb::int_ bits[2] = {nb::int_(0), nb::int_(1)};
        for (size_t i = 0; i < count; ++i) {
            PyObject* item = sizeof *data == 1 && data[i] < 2 ? bits[data[i]].inc_ref().ptr()
                             : sizeof *data < 8 ? PyLong_FromLong(long(data[i]))
                                                : PyLong_FromUnsignedLongLong(data[i]);
            if (!item) {
                throw nb::python_error();
            }
            PyTuple_SET_ITEM(tuple.ptr(), Py_ssize_t(i), item);
        }
        return tuple;
    });
}

// Equal neighbours share one int object, which makes a profile's list several times cheaper.
inline nb::object runs_to_list(const Input<u32>& values) {
    nb::object list = nb::steal(PyList_New(Py_ssize_t(values.size()))), item;
    if (!list.is_valid()) {
        throw nb::python_error();
    }
    for (size_t i = 0, count = values.size(); i < count; ++i) {
        if (!i || values.data()[i] != values.data()[i - 1]) {
            item = nb::steal(PyLong_FromSize_t(values.data()[i]));
        }
        if (!item.is_valid()) {
            throw nb::python_error();
        }
        PyList_SET_ITEM(list.ptr(), Py_ssize_t(i), item.inc_ref().ptr());
    }
    return list;
}

}  // namespace minlfsr
