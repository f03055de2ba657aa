// The measured cutoffs and the choice of kernels. Tests move them to reach every path.
#pragma once
#include <cstdlib>

#include "kernels/kernels.hpp"

#if defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

namespace minlfsr {

inline bool has_extended_instructions() {
#if defined(__x86_64__)
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("pclmul");
#elif defined(__aarch64__) && defined(__linux__)
    return getauxval(AT_HWCAP) & HWCAP_PMULL;
#elif defined(__aarch64__) && defined(__APPLE__)
    return true;
#else
    return false;
#endif
}

inline const Kernels* best_kernels() {
#ifdef MINLFSR_HAS_EXTENDED
    const char* portable = std::getenv("MINLFSR_PORTABLE");
    if (!(portable && *portable == '1') && has_extended_instructions()) {
        return &extended_kernels;
    }
#endif
    return &portable_kernels;
}

enum class Strategy { automatic, quadratic, divide };

struct Tuning {
    const Kernels* kernels = best_kernels();
    Strategy strategy = Strategy::automatic;
    size_t leaf_steps = 0;  // 0: each ring's own
    size_t row_limit = 0;   // 0: by the cost model
    size_t longest_ntt = size_t(1) << 23;
    size_t additive_fft_words = 0;  // 0: the kernels' own
    size_t parallel_work = 4096;
    size_t overlap_steps = 400;
};

inline Tuning tuning;

inline const Kernels& kernels() { return *tuning.kernels; }

}  // namespace minlfsr
