// What the whole kernel shares: its ways to fail, its account of memory, and its count of steps.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

// A loop marked so is compiled twice, and the loader picks the copy that the processor can run.
// It must not throw. The thread sanitizer starts too late for that choice.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default"))) static
#else
#define VECTORISED static inline
#endif

namespace tdi {

// A number has outgrown its machine type. The caller starts again with Python's integers.
struct Overflow : std::exception {
    const char* number;  // which one
    explicit Overflow(const char* number = "a number") : number(number) {}
    const char* what() const noexcept override { return number; }
};

// An invariant of ours is broken. These assertions are never compiled away.
inline void ensure(bool holds, const char* claim) {
    if (!holds) throw std::logic_error(claim);
}

// Two products of numbers below this bound can be added in 64 bits.
constexpr int64_t ENTRY_BOUND = int64_t(1) << 31;

inline void guard(int64_t size, const char* number) {
    if (size >= ENTRY_BOUND) throw Overflow(number);
}

// Every allocation of the kernel, in any thread, is charged here.
class Account {
public:
    static inline std::atomic<int64_t> used{0}, limit{INT64_MAX};

    // While this lasts, its thread draws in batches, and so seldom waits for the shared count.
    class Purse {
    public:
        Purse() : outer(std::exchange(purse, this)) {}
        Purse(const Purse&) = delete;
        ~Purse() {
            used.fetch_sub(bytes, std::memory_order_relaxed);
            purse = outer;
        }

    private:
        friend Account;
        Purse* outer;
        int64_t bytes = 0;
    };

    static void* take(size_t bytes) {
        charge(bytes);
        void* block = std::malloc(std::max<size_t>(bytes, 1));
        if (!block) {
            refund(bytes);
            throw std::bad_alloc();
        }
        if (bytes >= LARGE_BLOCK) ask_for_large_pages(block, bytes);
        return block;
    }

    static void give_back(void* block, size_t bytes) noexcept {
        refund(bytes);
        std::free(block);
    }

private:
    static constexpr int64_t BATCH = 1 << 16;
    static constexpr size_t LARGE_BLOCK = 1 << 22, PAGE = 1 << 12;
    static inline thread_local Purse* purse = nullptr;

    static void draw(int64_t bytes) {
        if (used.fetch_add(bytes, std::memory_order_relaxed) + bytes <= limit) return;
        used.fetch_sub(bytes, std::memory_order_relaxed);
        throw std::bad_alloc();
    }

    static void charge(int64_t bytes) {
        Purse* own = purse;
        if (!own) return draw(bytes);
        if (own->bytes < bytes) {
            draw(bytes + BATCH);
            own->bytes += bytes + BATCH;
        }
        own->bytes -= bytes;
    }

    static void refund(int64_t bytes) noexcept {
        if (Purse* own = purse; own && own->bytes + bytes <= 2 * BATCH)
            own->bytes += bytes;
        else
            used.fetch_sub(bytes, std::memory_order_relaxed);
    }

    // Filling a large block costs less than the faults of its small pages would.
    static void ask_for_large_pages([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
        const size_t skipped = PAGE - reinterpret_cast<uintptr_t>(block) % PAGE;
        madvise(static_cast<char*>(block) + skipped, bytes - skipped, MADV_HUGEPAGE);
#endif
    }
};

template <class T>
struct Charged {
    using value_type = T;
    Charged() = default;
    template <class U>
    Charged(const Charged<U>&) {}
    T* allocate(size_t count) { return static_cast<T*>(Account::take(count * sizeof(T))); }
    void deallocate(T* block, size_t count) { Account::give_back(block, count * sizeof(T)); }
    bool operator==(const Charged&) const { return true; }
    bool operator!=(const Charged&) const { return false; }
};

// The base of each class that is made with `new`.
struct OnAccount {
    static void* operator new(size_t bytes) { return Account::take(bytes); }
    static void operator delete(void* block, size_t bytes) { Account::give_back(block, bytes); }
};

template <class T>
using Vec = std::vector<T, Charged<T>>;

template <class T>
struct ChargedUnset : Charged<T> {
    using Charged<T>::Charged;
    void construct(T*) {}
};

// A list of numbers that are not set to zero when it grows, for they are about to be written.
template <class T>
using Unset = std::vector<T, ChargedUnset<T>>;

template <class List>
int size_of(const List& list) {
    return int(list.size());
}

template <class T>
void release(T& owner) {
    T().swap(owner);
}

inline Vec<int> first_integers(int count) {
    Vec<int> list(count);
    std::iota(list.begin(), list.end(), 0);
    return list;
}

// Work is counted in steps of about a nanosecond, so that turns do not depend on a clock.
using Steps = int64_t;

// Work that is done in turns.
struct Job : OnAccount {
    virtual ~Job() = default;

    // Work for about so many steps, in at most so many threads. Return whether it is over.
    virtual bool advance(Steps allowed, int threads) = 0;
    virtual Steps steps() const = 0;
};

// A matrix that the caller owns, row after row.
struct Matrix {
    const int32_t* entries = nullptr;
    int height = 0, width = 0;

    const int32_t* operator[](size_t row) const { return entries + row * width; }
};

}  // namespace tdi
