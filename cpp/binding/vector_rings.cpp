// GF(p^d) for odd p, and Galois rings.
#include "binding/ring_binding.hpp"
#include "rings/vector_ring.hpp"

namespace minlfsr {

static nb::object vector_ring(u32 modulus, u32 prime, u32 depth, const std::vector<u32>& defining) {
    if (modulus < 3 || modulus >> 31 || defining.size() < 2 || defining.size() > 16) {
        throw nb::value_error("no such ring");
    }
    if (defining.size() <= 4) {
        return make<VectorRing<4>>(modulus, prime, depth, defining);
    }
    return make<VectorRing<16>>(modulus, prime, depth, defining);
}

void bind_vector_rings(nb::module_& module) {
    bind_ring<VectorRing<4>>(module, "VectorRing4");
    bind_ring<VectorRing<16>>(module, "VectorRing16");
    module.def("vector_ring", vector_ring);
}

}  // namespace minlfsr
