// Loads and stores of vectors that fit one register, at any address.
#pragma once

namespace minlfsr {
namespace {

template <class Vector>
inline Vector load(const void* from) {
    Vector value;
    __builtin_memcpy(&value, from, sizeof value);
    return value;
}

template <class Vector>
inline void store(void* to, Vector value) {
    __builtin_memcpy(to, &value, sizeof value);
}

}  // namespace
}  // namespace minlfsr
