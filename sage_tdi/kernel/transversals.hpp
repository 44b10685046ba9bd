// The minimal transversals of a list of sets, which are the integer vertices of a covering system.
// It is the search of Murakami and Uno: each chosen element keeps a set that it alone meets.
#pragma once

#include "bits.hpp"
#include "listing.hpp"

namespace tdi {

class Transversals : public TreeSearch {
public:
    // `matrix` has a row for each element, and a column for each set.
    explicit Transversals(Matrix matrix)
        : d(matrix.height),
          W(words_for(d)),
          V(words_for(matrix.width)),
          sets(size_t(matrix.width) * W),
          holders(size_t(d) * V),
          states(size_t(2) * (V + W) * (d + 2)),
          point(d, 0) {
        for (size_t i = 0; i < size_t(d); i++)
            for (size_t j = 0; j < size_t(matrix.width); j++)
                if (matrix[i][j]) {
                    put(&sets[j * W], i);
                    put(&holders[i * V], j);
                }
        const State first = state(0);
        for (int v = 0; v < V; v++) first.unmet[v] = all_below(matrix.width, v);
        for (int w = 0; w < W; w++) first.free[w] = all_below(d, w);
        branch();
    }

    // Try the next choice, or go back.
    bool step() {
        const State here = state(chosen.size());
        int w = 0;
        while (w < W && !here.choices[w]) w++;
        if (w == W) {
            if (chosen.empty()) return false;
            leave();
            return true;
        }
        const size_t i = 64 * w + lowest(here.choices[w]);
        flip(here.choices, i);
        chosen.push_back(i);
        point[i] = 1;
        const State next = state(chosen.size());
        for (int v = 0; v < V; v++) {
            const Word met = holders[i * V + v];
            next.unmet[v] = here.unmet[v] & ~met;
            next.once[v] = (here.once[v] & ~met) | (here.unmet[v] & met);
        }
        std::copy_n(here.free, W, next.free);
        branch();
        return true;
    }

    int branch_to_give() {
        for (int k = 0; k < size_of(chosen); k++)
            if (!is_empty(state(k).choices, W)) return k;
        return -1;
    }

    void take_over(int level) {
        while (size_of(chosen) > level) leave();
    }

    void give_up(int level) { std::fill_n(state(level).choices, W, 0); }

private:
    // The sets that are not met and that are met once; the elements that may be added, and
    // those that are still to be tried here.
    struct State {
        Word *unmet, *once, *free, *choices;
    };

    State state(size_t level) {
        Word* start = states.data() + level * 2 * (V + W);
        return {start, start + V, start + 2 * V, start + 2 * V + W};
    }

    void leave() {
        const int undone = chosen.back();
        chosen.pop_back();
        point[undone] = 0;
        put(state(chosen.size()).free, undone);
    }

    // The choices are the free elements of the set that has fewest.
    void branch() {
        const State here = state(chosen.size());
        steps += 20 + 10 * chosen.size() + 2 * W * cardinality(here.unmet, V);
        std::fill_n(here.choices, W, 0);
        if (is_empty(here.unmet, V)) {
            found.insert(found.end(), point.begin(), point.end());
            return;
        }
        for (int i : chosen) forbid(i, here);
        size_t best = 0;
        int least = INT32_MAX;
        for_each(here.unmet, V, [&](size_t j) {
            if (int size = common(&sets[j * W], here.free, W); size < least) {
                best = j;
                least = size;
            }
        });
        for (int w = 0; w < W; w++) {
            here.choices[w] = sets[best * W + w] & here.free[w];
            here.free[w] ^= here.choices[w];
        }
    }

    // Drop the elements that lie in all sets which i alone meets.
    void forbid(size_t i, State here) {
        for (int w = 0; w < W; w++) {
            Word shared = here.free[w];
            for (int v = 0; v < V && shared; v++)
                for (Word bits = holders[i * V + v] & here.once[v]; bits && shared;
                     bits = without_lowest(bits))
                    shared &= sets[size_t(64 * v + lowest(bits)) * W + w];
            here.free[w] ^= shared;
        }
    }

    const int d, W, V;  // the elements; the words for some of them, and for some of the sets
    Vec<Word> sets, holders, states;
    Vec<int> chosen;
    Vec<int32_t> point;
};

inline Listing* list_transversals(Matrix matrix) {
    return new TreeListing(matrix.height, Transversals(matrix));
}

}  // namespace tdi
