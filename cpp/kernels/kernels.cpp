// The build defines nothing for the portable copy. For the others it defines MINLFSR_EXTENDED, and
// MINLFSR_AVX512 or MINLFSR_VPCLMUL for those that hold only the part that gains from them.
#include "kernels.hpp"

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the kernels assume little-endian words");

#if defined(MINLFSR_AVX512)
#if defined(__x86_64__)
#include "word_kernels.hpp"
const minlfsr::WordKernels minlfsr::avx512_kernels = kWordKernels;
#endif

#elif defined(MINLFSR_VPCLMUL)
#if defined(__x86_64__)
#include "additive_fft.hpp"
const minlfsr::AdditiveKernels minlfsr::vpclmul_kernels = kAdditiveKernels;
#endif

#elif !defined(MINLFSR_EXTENDED) || defined(MINLFSR_HAS_EXTENDED)
#include "additive_fft.hpp"
#include "binary_fields.hpp"
#include "binary_steps.hpp"
#include "karatsuba.hpp"
#include "word_kernels.hpp"

namespace minlfsr {

#if !defined(MINLFSR_EXTENDED)
#define TABLE portable_kernels
#define NAME_AND_CUTOFF "portable", 24
#elif defined(__x86_64__)
#define TABLE extended_kernels
#define NAME_AND_CUTOFF "avx2", 100
#else
#define TABLE extended_kernels
#define NAME_AND_CUTOFF "neon", 100
#endif

extern constexpr Kernels TABLE = {
    kWordKernels,
    kAdditiveKernels,
    NAME_AND_CUTOFF,
    pack_bits,
    binary_leaf,
    carryless_add_product,
    sliced_complexities,
    {binary_combine1, binary_combine2},
    {binary_dot1, binary_dot2},
    {binary_reduce1, binary_reduce2},
};

}  // namespace minlfsr

#endif
