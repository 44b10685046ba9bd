// Sets as arrays of W words. Element j is bit j % 64 of word j / 64.
#pragma once

#include "base.hpp"

namespace tdi {

using Word = uint64_t;

inline int popcount(Word bits) { return __builtin_popcountll(bits); }
inline int lowest(Word bits) { return __builtin_ctzll(bits); }
inline Word without_lowest(Word bits) { return bits & (bits - 1); }

inline int words_for(int size) { return size ? (size + 63) / 64 : 1; }
inline bool has(const Word* set, size_t j) { return set[j / 64] >> (j % 64) & 1; }
inline void put(Word* set, size_t j) { set[j / 64] |= Word(1) << (j % 64); }
inline void flip(Word* set, size_t j) { set[j / 64] ^= Word(1) << (j % 64); }

// Return word w of the set {0, ..., size - 1}.
inline Word all_below(int size, int w) {
    int left = size - 64 * w;
    return left >= 64 ? ~Word(0) : left <= 0 ? 0 : (Word(1) << left) - 1;
}

// Write the elements below `size` that are not in the set.
inline void complement(const Word* set, int size, int W, Word* result) {
    for (int w = 0; w < W; w++) result[w] = all_below(size, w) & ~set[w];
}

inline int common(const Word* a, const Word* b, int W) {
    int count = popcount(a[0] & b[0]);
    for (int w = 1; w < W; w++) count += popcount(a[w] & b[w]);
    return count;
}

inline int cardinality(const Word* set, int W) { return common(set, set, W); }

inline bool meets(const Word* a, const Word* b, int W) {
    if (W == 1) return a[0] & b[0];
    for (int w = 0; w < W; w++)
        if (a[w] & b[w]) return true;
    return false;
}

inline bool agree(const Word* a, const Word* b, const Word* within, int W) {
    for (int w = 0; w < W; w++)
        if ((a[w] ^ b[w]) & within[w]) return false;
    return true;
}

inline bool is_empty(const Word* set, int W) { return !meets(set, set, W); }

// Compare two sets as binary numbers.
inline int compare(const Word* a, const Word* b, int W) {
    while (W--)
        if (a[W] != b[W]) return a[W] < b[W] ? -1 : 1;
    return 0;
}

// Visit the common elements in increasing order.
template <class Visit>
inline void for_common(const Word* a, const Word* b, int W, Visit visit) {
    for (int w = 0; w < W; w++)
        for (Word bits = a[w] & b[w]; bits; bits = without_lowest(bits))
            visit(64 * w + lowest(bits));
}

template <class Visit>
inline void for_each(const Word* set, int W, Visit visit) {
    for_common(set, set, W, visit);
}

// Return the bits at the places of the mask, moved together.
inline Word packed(Word bits, Word mask) {
    Word result = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("bmi2")) {
        __asm__ volatile("pext %2, %1, %0" : "=r"(result) : "r"(bits), "r"(mask));
        return result;
    }
#endif
    for (bits &= mask; bits; bits = without_lowest(bits))
        result |= Word(1) << popcount(mask & all_below(lowest(bits), 0));
    return result;
}

// Write, in V words, the places that the elements of the set have among `rows`.
inline void renumber(const Word* set, const Word* rows, int W, Word* target, int V) {
    target[0] = W == 1 ? packed(set[0], rows[0]) : 0;
    if (W == 1) return;
    for (int v = 1; v < V; v++) target[v] = 0;
    int place = 0;
    for (int w = 0; w < W; w++) {
        if (!rows[w]) continue;
        Word bits = packed(set[w], rows[w]);
        int size = popcount(rows[w]), offset = place % 64;
        target[place / 64] |= bits << offset;
        if (offset + size > 64) target[place / 64 + 1] |= bits >> (64 - offset);
        place += size;
    }
}

}  // namespace tdi
