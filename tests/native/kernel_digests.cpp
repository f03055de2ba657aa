// Runs the engine over each kind of ring, on both sets of kernels, and prints digests of the rows.
// scripts/check-arm compares what it prints on two processors.
#include <cstdio>
#include <random>

#include "engine/batch.hpp"
#include "rings/binary_fields.hpp"
#include "rings/limb_ring.hpp"
#include "rings/modular_rings.hpp"
#include "rings/wide_binary_field.hpp"

using namespace minlfsr;

template <class Element>
u64 mixed(u64 digest, const std::vector<Element>& values) {
    const u8* bytes = reinterpret_cast<const u8*>(values.data());
    for (size_t i = 0; i < values.size() * sizeof(Element); ++i) {
        digest = (digest ^ bytes[i]) * 0x100000001b3;
    }
    return digest;
}

// `draw` makes an element from two random words.
template <class Ring, class Draw>
void print_digest(const char* name, const Ring& ring, size_t count, Draw draw) {
    std::mt19937_64 random(1);
    std::vector<typename Ring::Element> terms(count);
    for (auto& term : terms) {
        const u64 first = random();
        term = draw(first, random());
    }
    Context context(1, [](size_t) {});
    Basis<Ring> basis(ring);
    Engine<Ring>({ring, basis, {terms.data(), count}, nullptr, true, context}).finish();
    u64 digest = 1;
    for (const auto& row : basis.rows) {
        std::vector<typename Ring::Element> coefficients(row.body->size());
        ring.unpack(coefficients.data(), *row.body);
        digest = mixed(digest, coefficients);
    }
    std::vector<i64> complexities(count / 100);
    batch_complexities(ring, complexities.data(), terms.data(), count / 100, 100, context);
    std::printf("%s %llx\n", name, static_cast<unsigned long long>(mixed(digest, complexities)));
}

void print_digests() {
    using Pair = Tuple<u64, 2>;
    auto pair = [](u64 low, u64 high) {
        Pair result = low;
        result[1] = high;
        return result;
    };
    auto word = [](u64 a, u64) { return a; };
    print_digest("GF(2)", BitField(), 100000, [](u64 a, u64) { return u8(a & 1); });
    print_digest("GF(2^16)", ExtensionField(0x1002d), 3000, [](u64 a, u64) { return u16(a); });
    const BinaryModulus degree64{{0x1b, 0}, {0x1b, 0}, 0};
    print_digest("GF(2^64)", WideBinaryField<u64>(degree64), 1000, word);
    const BinaryModulus degree128{{0x87, 0}, {0x87, 0}, 0};
    print_digest("GF(2^128)", WideBinaryField<Pair>(degree128), 500, pair);
    for (const u64 prime : {998244353u, 2147483647u}) {
        print_digest("narrow prime", NarrowRing(prime - 1, prime, 1), 10000,
                     [&](u64 a, u64) { return u32(a % prime); });
    }
    const u64 prime = 0 - u64(59);
    print_digest("2^64 - 59", WideRing(prime - 1, prime, 1), 3000,
                 [&](u64 a, u64) { return a % prime; });
    print_digest("2^32", MaskedRing<u32>(~u32(0), 2, 32), 5000, [](u64 a, u64) { return u32(a); });
    print_digest("2^64", MaskedRing<u64>(~u64(0), 2, 64), 3000, word);
    print_digest("2^128", LimbRing<2>({pair(~u64(0), ~u64(0)), 0, 2, 0, 0, 128}), 1000, pair);
}

int main() {
    std::printf("kernels: %s\n", kernels().name);
    print_digests();
#ifdef __x86_64__
    // This build emulates VPCLMULQDQ, so that its code is tested on every processor.
    static const Kernels twice = replaced<AdditiveKernels>(extended_kernels, vpclmul_kernels, "");
    tuning.kernels = &twice;
#endif
    print_digests();
    tuning.kernels = &portable_kernels;
    print_digests();
}
