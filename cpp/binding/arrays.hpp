// Conversions between NumPy arrays, words and Python's containers.
#pragma once
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <cstring>

#include "support/polynomial.hpp"

namespace nb = nanobind;

namespace minlfsr {

template <class T, size_t Dimensions = 1>
using Input = nb::ndarray<const T, nb::ndim<Dimensions>, nb::c_contig, nb::device::cpu>;

// Copying so few bytes is quicker than lending them to NumPy.
constexpr size_t kMostCopiedBytes = 1024;

template <class T>
nb::object copied_to_numpy(const Words<T>& words) {
    static nb::handle empty, type;
    if (!empty) {
        const nb::module_ numpy = nb::module_::import_("numpy");
        const char name[] = {std::is_signed_v<T> ? 'i' : 'u', '0' + sizeof(T), 0};
        type = numpy.attr("dtype")(+name).release();
        empty = nb::object(numpy.attr("empty")).release();
    }
    nb::object array = empty(words.size(), type);
    Py_buffer buffer;
    if (PyObject_GetBuffer(array.ptr(), &buffer, PyBUF_WRITABLE)) {
        throw nb::python_error();
    }
    std::copy(words.begin(), words.end(), static_cast<T*>(buffer.buf));
    PyBuffer_Release(&buffer);
    return array;
}

template <class T>
nb::object to_numpy(Words<T> words) {
    if (words.size() * sizeof(T) <= kMostCopiedBytes) {
        return copied_to_numpy(words);
    }
    auto owned = std::make_unique<Words<T>>(std::move(words));
    nb::capsule owner(owned.get(),
                      [](void* data) noexcept { delete static_cast<Words<T>*>(data); });
    Words<T>* data = owned.release();
    return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(data->data(), {data->size()}, owner));
}

// A view of a one-dimensional array of little-endian integers. It raises TypeError for anything
// else. Python's buffer protocol gives it several times as fast as nanobind's arrays do, which
// counts for short input.
class Integers {
  public:
    explicit Integers(nb::handle array) {
        if (PyObject_GetBuffer(array.ptr(), &buffer_, PyBUF_RECORDS_RO)) {
            PyErr_Clear();
            throw nb::type_error("an array of integers is required");
        }
        const char* format = buffer_.format + std::strspn(buffer_.format, "@=<");
        letter_ = format[0];
        if (buffer_.ndim != 1 || !letter_ || format[1] || !std::strchr("bhilqBHILQ", letter_)) {
            PyBuffer_Release(&buffer_);
            throw nb::type_error("a one-dimensional array of integers is required");
        }
    }
    Integers(const Integers&) = delete;
    ~Integers() { PyBuffer_Release(&buffer_); }

    size_t size() const { return size_t(buffer_.shape[0]); }

    template <class T>
    bool holds() const {
        return buffer_.itemsize == sizeof(T) && std::is_signed_v<T> == (letter_ >= 'a');
    }

    template <class T>
    T at(size_t index) const {
        T value;
        const char* start = static_cast<const char*>(buffer_.buf);
        std::memcpy(&value, start + Py_ssize_t(index) * buffer_.strides[0], sizeof value);
        return value;
    }

    // The values in one aligned run: in place if they lie so, and otherwise in `copy`.
    template <class T>
    View<T> contiguous(Words<T>& copy) const {
        if (!holds<T>()) {
            throw nb::type_error("the array's type is not the ring's");
        }
        if (buffer_.strides[0] == sizeof(T) &&
            reinterpret_cast<size_t>(buffer_.buf) % sizeof(T) == 0) {
            return {static_cast<const T*>(buffer_.buf), size()};
        }
        copy.resize(size());
        for (size_t i = 0; i < size(); ++i) {
            copy[i] = at<T>(i);
        }
        return {copy.data(), size()};
    }

    // Calls job(T()) with the first of the types that the array holds.
    template <class T, class... Others, class Job>
    nb::object with_type(const Job& job) const {
        if (holds<T>()) {
            return job(T());
        }
        if constexpr (sizeof...(Others) > 0) {
            return with_type<Others...>(job);
        }
        throw nb::type_error("the array's type is not supported");
    }

  private:
    Py_buffer buffer_;
    char letter_;  // of the type, lower case if that is signed
};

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
    return to_numpy(std::move(words));
}

// The values modulo largest + 1, in words of `item_size` bytes. Unless they may be reduced, it
// gives None if one is out of range.
inline nb::object residues(nb::handle array, u64 largest, size_t item_size, bool may_reduce) {
    const Integers values(array);
    return values.with_type<u64, i64, u8, u32, std::int32_t, u16, std::int16_t, std::int8_t>(
        [&](auto type) -> nb::object {
            Words<decltype(type)> copy;
            const auto* data = values.contiguous(copy).data;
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
inline nb::object to_tuple(nb::handle array) {
    const Integers values(array);
    return values.with_type<u8, u32, u64>([&, count = values.size()](auto type) {
        nb::object tuple = nb::steal(PyTuple_New(Py_ssize_t(count)));
        if (!tuple.is_valid()) {
            throw nb::python_error();
        }
        const nb::int_ bits[2] = {nb::int_(0), nb::int_(1)};
        for (size_t i = 0; i < count; ++i) {
            const auto value = values.at<decltype(type)>(i);
            PyObject* item = sizeof value == 1 && value < 2 ? bits[value].inc_ref().ptr()
                             : sizeof value < 8             ? PyLong_FromLong(long(value))
                                                            : PyLong_FromUnsignedLongLong(value);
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
