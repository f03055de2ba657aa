// Z/m for m of up to nine words.
#include "binding/ring_binding.hpp"
#include "rings/limb_ring.hpp"

namespace minlfsr {

template <size_t Count>
static void bind_limbs(nb::module_& module, nb::dict& makers, const char* name) {
    using Ring = LimbRing<Count>;
    using Number = typename Ring::Number;
    bind_ring<Ring>(module, name);
    makers[nb::int_(Count)] =
        nb::cpp_function([](Number largest, Number r_squared, Number prime, Number prime_inverse,
                            Number largest_quotient, u32 depth) {
            return make<Ring>(typename Ring::Constants{largest, r_squared, prime, prime_inverse,
                                                       largest_quotient, depth});
        });
}

void bind_limb_rings(nb::module_& module) {
    nb::dict makers;
    bind_limbs<2>(module, makers, "LimbRing2");
    bind_limbs<4>(module, makers, "LimbRing4");
    bind_limbs<9>(module, makers, "LimbRing9");
    module.attr("limb_rings") = makers;
}

}  // namespace minlfsr
