#include "kernels.hpp"

// With MINLFSR_EXTENDED, this is the copy for processors that turn out to have more instructions.
#if !defined(MINLFSR_EXTENDED) || defined(MINLFSR_HAS_EXTENDED)

#include "additive_fft.hpp"
#include "binary_fields.hpp"
#include "binary_steps.hpp"
#include "crt.hpp"
#include "karatsuba.hpp"
#include "ntt.hpp"
#include "rows.hpp"

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the kernels assume little-endian words");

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

extern const Kernels TABLE = {
    NAME_AND_CUTOFF,
    ntt_load32,
    ntt_load64,
    ntt_forward,
    ntt_multiply,
    ntt_backward,
    ntt_unload,
    ntt_load_chunks,
    crt_turns,
    weigh_masked32,
    weigh_masked64,
    weigh_odd64,
    combine_odd32,
    combine_masked<u32, Lanes>,
    combine_masked<u64, Quad>,
    dot32,
    pack_bits,
    binary_leaf,
    carryless_add_product,
    additive_forward,
    additive_multiply,
    additive_backward,
    sliced_complexities,
    {binary_combine1, binary_combine2},
    {binary_dot1, binary_dot2},
    {binary_reduce1, binary_reduce2},
};

}  // namespace minlfsr

#endif
