// GF(2^d) for d <= 128.
#include "rings/binary_fields.hpp"

#include "binding/bit_polynomial.hpp"
#include "binding/ring_binding.hpp"
#include "rings/wide_binary_field.hpp"

namespace minlfsr {

using Bits128 = Tuple<u64, 2>;

static nb::object binary_field(u32 polynomial) {
    if (polynomial < 4 || polynomial >> 17) {
        throw nb::value_error("the degree must be 2 to 16");
    }
    return make<ExtensionField>(polynomial);
}

// The arguments are those of BinaryModulus.
static nb::object wide_binary_field(unsigned degree, Bits128 lower_terms, Bits128 reciprocal) {
    if (degree < 2 || degree > 128) {
        throw nb::value_error("the degree must be 2 to 128");
    }
    const unsigned shift = (degree > 64 ? 128 : 64) - degree;
    const BinaryModulus modulus{
        {lower_terms[0], lower_terms[1]}, {reciprocal[0], reciprocal[1]}, shift};
    return degree > 64 ? make<WideBinaryField<Bits128>>(modulus)
                       : make<WideBinaryField<u64>>(modulus);
}

void bind_binary_fields(nb::module_& module) {
    bind_ring<BitField>(module, "BitField");
    bind_ring<ExtensionField>(module, "ExtensionField");
    bind_ring<WideBinaryField<u64>>(module, "BinaryField64");
    bind_ring<WideBinaryField<Bits128>>(module, "BinaryField128");
    module.def("binary_field", binary_field);
    module.def("wide_binary_field", wide_binary_field);
    bind_bit_polynomial(module);
}

}  // namespace minlfsr
