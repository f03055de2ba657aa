// Z/m for m <= 2^64.
#include "rings/modular_rings.hpp"

#include "binding/ring_binding.hpp"
#include "rings/binary_fields.hpp"

namespace minlfsr {

static nb::object modular_ring(u64 largest, u64 prime, u32 depth) {
    if (largest == 0 || depth > 64 || (depth && prime < 2)) {
        throw nb::value_error("no such ring");
    }
    if (largest == 1) {
        return make<BitField>();
    }
    if ((largest & (largest + 1)) == 0) {
        return largest >> 32 ? make<MaskedRing<u64>>(largest, prime, depth)
                             : make<MaskedRing<u32>>(largest, prime, depth);
    }
    return largest % 2 == 0 && largest >> 31 == 0 ? make<NarrowRing>(largest, prime, depth)
                                                  : make<WideRing>(largest, prime, depth);
}

void bind_modular_rings(nb::module_& module) {
    bind_ring<NarrowRing>(module, "NarrowRing");
    bind_ring<WideRing>(module, "WideRing");
    bind_ring<MaskedRing<u32>>(module, "MaskedRing32");
    bind_ring<MaskedRing<u64>>(module, "MaskedRing64");
    module.def("modular_ring", modular_ring);
}

}  // namespace minlfsr
