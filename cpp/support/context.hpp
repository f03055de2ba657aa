// What one call owns while it runs: helper threads, scratch memory, and the way to interrupt it.
#pragma once
#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <system_error>
#include <thread>

#include "products/ntt_primes.hpp"
#include "support/polynomial.hpp"
#include "support/tuning.hpp"

namespace minlfsr {

class Context {
  public:
    // `report` gets the number of terms done, some 20 times a second, and throws to interrupt.
    Context(size_t threads, std::function<void(size_t)> report)
        : threads_(threads), report_(std::move(report)) {}
    Context(const Context&) = delete;

    ~Context() {
        closing_ = true;
        for (std::thread& helper : helpers_) {
            helper.join();
        }
    }

    size_t position = 0;
    RootCache roots;

    size_t threads() const { return threads_; }
    bool failed() const { return failed_.load(std::memory_order_relaxed); }

    // `work` counts coefficients touched; the clock is read only after many.
    void poll(size_t work) {
        unpolled_ += work;
        if (unpolled_ < 1 << 18) {
            return;
        }
        unpolled_ = 0;
        const auto now = std::chrono::steady_clock::now();
        if (now - reported_ < std::chrono::milliseconds(50)) {
            return;
        }
        reported_ = now;
        report_(position);
    }

    // Aligned memory that the next call of scratch() reuses.
    template <class T>
    T* scratch(size_t count) {
        return aligned_in<T>(scratch_, count);
    }

    // Runs task(0) .. task(count - 1), each of about `work`, and rethrows the first exception.
    template <class Task>
    void for_each(size_t count, size_t work, const Task& task) {
        if (!shares(count, work)) {
            for (size_t i = 0; i < count; ++i) {
                task(i);
                poll(work);
            }
            return;
        }
        offer(count, task);
        finish(count, work);
    }

    // The same for task(cell) over the cells of a grid. One thread needs no division to find them.
    template <size_t Dimensions, class Task>
    void for_grid(const size_t (&sides)[Dimensions], size_t work, const Task& task) {
        size_t count = 1;
        for (size_t side : sides) {
            count *= side;
        }
        if (shares(count, work)) {
            return for_each(count, work, [&](size_t index) {
                std::array<size_t, Dimensions> cell;
                for (size_t d = Dimensions; d--; index /= sides[d]) {
                    cell[d] = index % sides[d];
                }
                task(cell);
            });
        }
        std::array<size_t, Dimensions> cell{};
        while (count--) {
            task(cell);
            poll(work);
            for (size_t d = Dimensions; d-- && ++cell[d] == sides[d];) {
                cell[d] = 0;
            }
        }
    }

    // Runs own() here while a helper runs other(context), with a context apart. other() cannot be
    // interrupted, so it must be short.
    template <class Own, class Other>
    void overlap(const Own& own, const Other& other) {
        if (!side_) {
            side_ = std::make_unique<Context>(1, [](size_t) {});
        }
        const auto task = [&](size_t) { other(*side_); };
        offer(1, task);
        overlapping_ = true;
        guarded(own);
        overlapping_ = false;
        finish(1, 0);
    }

  private:
    bool shares(size_t count, size_t work) const {
        return threads_ > 1 && !overlapping_ && count > 1 && count * work >= tuning.parallel_work;
    }

    template <class Task>
    void offer(size_t count, const Task& task) {
        start_helpers();
        task_ = &task;
        call_ = [](const void* erased, size_t i) { (*static_cast<const Task*>(erased))(i); };
        finished_.store(0, std::memory_order_relaxed);
        unclaimed_.store(u64(count), std::memory_order_release);
    }

    // Joins in the offered tasks, and waits for the last.
    void finish(size_t count, size_t work) {
        while (run_one(true)) {
            guarded([&] { poll(work); });
        }
        for (size_t spins = 0; finished_.load(std::memory_order_acquire) < count; ++spins) {
            rest(spins);
            if (spins > kBusySpins) {
                guarded([&] { poll(1 << 18); });
            }
        }
        if (failed()) {
            std::rethrow_exception(error_);
        }
    }

    // Tasks last microseconds, less than waking a thread takes, so idle threads spin at first.
    static constexpr size_t kBusySpins = 10000;
    static void rest(size_t spins) {
        if (spins > kBusySpins + 500) {
            std::this_thread::sleep_for(std::chrono::microseconds(50));
        } else if (spins > kBusySpins) {
            std::this_thread::yield();
        }
#ifdef __x86_64__
        else {
            __builtin_ia32_pause();
        }
#endif
    }

    void start_helpers() {
        try {
            while (helpers_.size() + 1 < threads_) {
                helpers_.emplace_back([this] {
                    size_t spins = 0;
                    while (!closing_) {
                        if (run_one(false)) {
                            spins = 0;
                        } else {
                            rest(++spins);
                        }
                    }
                });
            }
        } catch (const std::system_error&) {
            threads_ = helpers_.size() + 1;
        }
    }

    template <class Action>
    void guarded(const Action& action) {
        try {
            if (!failed()) {
                action();
            }
        } catch (...) {
            if (!failed_.exchange(true)) {
                error_ = std::current_exception();
            }
        }
    }

    // `unclaimed_` holds a range as two halves. The caller takes from its start and helpers from
    // its end, so that a thread meets the data it wrote in the phase before.
    bool run_one(bool from_start) {
        u64 range = unclaimed_.load(std::memory_order_relaxed);
        do {
            if (range >> 32 == u32(range)) {
                return false;
            }
        } while (!unclaimed_.compare_exchange_weak(
            range, from_start ? range + (u64(1) << 32) : range - 1, std::memory_order_acquire));
        guarded([&] { call_(task_, from_start ? range >> 32 : u32(range) - 1); });
        finished_.fetch_add(1, std::memory_order_release);
        return true;
    }

    size_t threads_, unpolled_ = 0;
    std::function<void(size_t)> report_;
    std::chrono::steady_clock::time_point reported_{};
    Words<u64> scratch_;
    bool overlapping_ = false;
    std::unique_ptr<Context> side_;
    std::vector<std::thread> helpers_;
    std::exception_ptr error_;
    alignas(64) std::atomic<u64> unclaimed_{0};
    std::atomic<bool> closing_{false}, failed_{false};
    const void* task_ = nullptr;
    void (*call_)(const void*, size_t) = nullptr;
    alignas(64) std::atomic<size_t> finished_{0};
};

}  // namespace minlfsr
