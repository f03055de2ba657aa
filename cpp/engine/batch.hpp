// The complexities of many sequences of one length.
#pragma once
#include "engine/engine.hpp"
#include "rings/binary_fields.hpp"

namespace minlfsr {

template <class Ring>
size_t complexity_alone(const Ring& ring, View<typename Ring::Element> terms, u32* profile,
                        Context& context) {
    Basis<Ring> basis(ring);
    Engine<Ring>({ring, basis, terms, profile, false, context}).finish();
    return complexity_of(ring, basis.heads);
}

template <class Ring>
void batch_complexities(const Ring& ring, i64* out, const typename Ring::Element* terms,
                        size_t rows, size_t length, Context& context) {
    constexpr bool is_binary = std::is_same_v<Ring, BitField>;
    // Slicing costs length^2 per 256 rows, however few of them there are.
    const bool sliced = is_binary && length <= kLongestSlicedBlock && 16 * rows >= length;
    const size_t group = sliced ? kSliceLanes : std::max<size_t>(1, 4096 / (length + 1));
    const auto caller = std::this_thread::get_id();
    std::atomic<size_t> done{0};
    context.for_each((rows + group - 1) / group, 16 * group * (length + 1), [&](size_t task) {
        const size_t first = task * group;
        const size_t count = std::min(group, rows - first);
        const bool on_caller = std::this_thread::get_id() == caller;
        Context own(1, [&](size_t) {
            if (on_caller) {
                context.poll(kAll);
            }
            if (context.failed()) {
                throw std::runtime_error("the batch was interrupted");
            }
        });
        if constexpr (is_binary) {
            if (sliced) {
                kernels().sliced_complexities(out + first, terms + first * length, count, length,
                                              own.scratch<u64>(12 * (length + 2)));
            }
        }
        for (size_t i = first; !sliced && i < first + count; ++i) {
            out[i] = i64(complexity_alone(ring, {terms + i * length, length}, nullptr, own));
        }
        done += count;
        if (on_caller) {
            context.position = done;
        }
    });
}

}  // namespace minlfsr
