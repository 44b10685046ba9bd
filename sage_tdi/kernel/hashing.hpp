// A table of values by their 64-bit hashes, in one array, so that a search misses the cache once.
#pragma once

#include "base.hpp"

namespace tdi {

inline uint64_t mixed(uint64_t x) {
    x = (x ^ (x >> 31)) * 0x9E3779B97F4A7C15;
    return x ^ (x >> 29);
}

template <class T>
class ByHash {
public:
    // Return a value with this hash that passes the test, or null. It may move at the next `add`.
    template <class Test>
    T* find(uint64_t hash, Test is_wanted) {
        if (slots.empty()) return nullptr;
        for (size_t k = home(hash); slots[k].mark; k = after(k))
            if (slots[k].mark == mark_of(hash) && is_wanted(slots[k].value)) return &slots[k].value;
        return nullptr;
    }

    T* find(uint64_t hash) {
        return find(hash, [](const T&) { return true; });
    }

    T& add(uint64_t hash, T value) {
        if (2 * ++count > slots.size()) {
            Vec<Slot> old(std::max<size_t>(2 * slots.size(), 8));
            old.swap(slots);
            for (Slot& slot : old)
                if (slot.mark) free_slot(slot.mark) = std::move(slot);
        }
        return (free_slot(hash) = {mark_of(hash), std::move(value)}).value;
    }

private:
    struct Slot {
        uint64_t mark = 0;  // zero while it is free
        T value{};
    };

    static uint64_t mark_of(uint64_t hash) { return hash | 1; }
    size_t home(uint64_t hash) const { return hash >> (64 - __builtin_ctzll(slots.size())); }
    size_t after(size_t k) const { return (k + 1) & (slots.size() - 1); }

    Slot& free_slot(uint64_t hash) {
        size_t k = home(hash);
        while (slots[k].mark) k = after(k);
        return slots[k];
    }

    Vec<Slot> slots;  // a power of two of them, and at least half are free
    size_t count = 0;
};

}  // namespace tdi
