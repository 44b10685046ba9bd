// Isomorphisms and symmetries of parts, proposed by colour refinement with no backtracking.
// The colours are hashes, so every map is confirmed on the heights before it is used.
#pragma once

#include "planes.hpp"

namespace tdi {

// Classes of numbers, each named by its least member.
class Classes {
public:
    explicit Classes(int size) : parents(first_integers(size)) {}

    int least(int i) {
        while (parents[i] != i) i = parents[i] = parents[parents[i]];
        return i;
    }

    // Merge two classes, and return whether they were two.
    bool join(int i, int j) {
        i = least(i);
        j = least(j);
        parents[std::max(i, j)] = std::min(i, j);
        return i != j;
    }

private:
    Vec<int> parents;
};

// An order of the rows of a part that isomorphic parts mostly share, with a hash of the outcome.
struct Labelling {
    Vec<int> order;
    uint64_t shape = 0;
};

// Give each of some forms the colours of its rows, and add that to each of those rows. The
// `weights` stand for the heights, n to a form.
VECTORISED void spread_colours(const uint16_t* weights, size_t forms, int n,
                               const uint32_t* colours, uint32_t* __restrict sums) noexcept {
    for (size_t i = 0; i < forms; i++, weights += n) {
        uint32_t total = 1;
        for (int j = 0; j < n; j++) total += colours[j] * weights[j];
        total = mixed(mixed(total));
        for (int j = 0; j < n; j++) sums[j] += total * weights[j];
    }
}

class Colouring {
public:
    Steps steps = 0;

    explicit Colouring(const Part& part) : Colouring(part, first_integers(part.m)) {}

    // Look at some forms only.
    Colouring(const Part& part, const Vec<int>& forms)
        : n(part.n),
          m(size_of(forms)),
          padded((n + 7) / 8 * 8),
          weights(size_t(m) * padded),
          ranked(n) {
        steps += in_ranges(m, n, [&](size_t first, size_t last) {
            for (size_t k = first; k < last; k++)
                write_weights(part, forms[k], &weights[k * padded]);
        });
        state.colours.assign(padded, 0x2545F491);
    }

    Labelling labelling() {
        refine();
        Vec<int> order = finish();
        return {std::move(order), trace};
    }

    // Propose permutations that fix a row, unless that is -1, by McKay's first path.
    Vec<Vec<int>> symmetries(int fixed, Steps allowed) {
        struct Level {
            State before;
            Vec<int> cell;
            uint64_t trace;
        };
        Vec<Level> path;
        Vec<Vec<int>> found;
        fixed < 0 ? refine() : single_out(fixed);
        while (state.classes < n && size_of(path) < n) {
            if (steps > allowed) return found;
            path.push_back({state, largest_cell(), 0});
            single_out(path.back().cell[0]);
            path.back().trace = trace;
        }
        const Vec<int> first = finish();
        Classes orbits(n);
        for (auto level = path.rbegin(); level != path.rend(); ++level)
            for (size_t k = 1; k < level->cell.size() && steps <= allowed; k++) {
                if (orbits.least(level->cell[k]) != level->cell[k]) continue;
                state = level->before;
                single_out(level->cell[k]);
                if (trace != level->trace) continue;
                const Vec<int> other = finish();
                if (trace != path.back().trace) continue;
                Vec<int>& image = found.emplace_back(n);
                for (int j = 0; j < n; j++) {
                    image[first[j]] = other[j];
                    orbits.join(first[j], other[j]);
                }
            }
        return found;
    }

private:
    struct State {
        Vec<uint32_t> colours;
        int classes = 1;
    };

    // A weight is odd, so that a product with it loses no digit of a colour.
    void write_weights(const Part& part, int i, uint16_t* own) const {
        std::fill_n(own, padded, 0);
        const bool is_low = !compare(part.support(i), part.one(i), part.W);
        for_each(part.support(i), part.W,
                 [&](int j) { own[j] = is_low ? 1 : 2 * (part.height(i, j) % 32749) - 1; });
    }

    void sum_colours() {
        sums.assign(padded, 1);
        std::mutex mutex;
        steps += in_ranges(m, 8 + n / 4, [&](size_t first, size_t last) {
            const uint16_t* own = weights.data() + first * padded;
            if (last - first == size_t(m))
                return spread_colours(own, m, padded, state.colours.data(), sums.data());
            Vec<uint32_t> partial(padded);
            spread_colours(own, last - first, padded, state.colours.data(), partial.data());
            std::lock_guard<std::mutex> lock(mutex);
            for (int j = 0; j < n; j++) sums[j] += partial[j];
        });
    }

    // Give each row the colours of its forms, and back, until no class splits.
    void refine() {
        uint32_t* colours = state.colours.data();
        for (int before = 0; !before || (before < state.classes && state.classes < n);) {
            sum_colours();
            trace = 0;
            for (int j = 0; j < n; j++) {
                const uint64_t colour = mixed(mixed(sums[j]) + colours[j]);
                trace += colour;
                colours[j] = colour;
                ranked[j] = {colour, j};
            }
            std::sort(ranked.begin(), ranked.end());
            before = std::exchange(state.classes, 1);
            for (int j = 1; j < n; j++) state.classes += ranked[j].first != ranked[j - 1].first;
            steps += 30 * n;
        }
    }

    void single_out(int j) {
        state.colours[j] = mixed(state.colours[j] + state.classes);
        state.classes = std::min(state.classes + 1, n);
        refine();
    }

    Vec<int> largest_cell() const {
        int best = 0, size = 0;
        for (int start = 0, j = 1; j <= n; j++) {
            if (j < n && ranked[j].first == ranked[start].first) continue;
            if (j - start > size) {
                best = start;
                size = j - start;
            }
            start = j;
        }
        Vec<int> cell;
        for (int j = best; j < best + size; j++) cell.push_back(ranked[j].second);
        return cell;
    }

    // Single rows out until all colours differ, and list the rows by them.
    Vec<int> finish() {
        for (int round = 0; round < n && state.classes < n; round++) single_out(largest_cell()[0]);
        Vec<int> order;
        for (auto [colour, j] : ranked) order.push_back(j);
        return order;
    }

    const int n, m, padded;  // the last is n, rounded up to whole vectors
    Unset<uint16_t> weights;
    State state;
    uint64_t trace = 0;
    Vec<uint32_t> sums;
    Vec<std::pair<uint64_t, int>> ranked;
};

// Return the forms whose sizes of support are rarest, and at least one for each row if there are
// so many. Each symmetry permutes them.
inline Vec<int> rare_forms(const Part& part) {
    Vec<Vec<int>> by_size(part.n + 1);
    for (int i = 0; i < part.m; i++) by_size[cardinality(part.support(i), part.W)].push_back(i);
    std::sort(by_size.begin(), by_size.end(), [](auto& a, auto& b) { return a.size() < b.size(); });
    Vec<int> forms;
    for (auto& same : by_size)
        if (size_of(forms) < part.n) forms.insert(forms.end(), same.begin(), same.end());
    return forms;
}

// The orbits of some forms under the symmetries of a part that fix a row.
struct FormOrbits {
    Classes classes;
    Vec<Vec<int>> symmetries;  // those that merge two of the forms, as rows of the table
    Steps steps = 0;

    explicit FormOrbits(const Part& part) : classes(part.m) {}

    // Return false if the colours of `shown` proposed a map that is no symmetry.
    bool extend(const Part& part, int fixed, const Vec<int>& forms, const Vec<int>& shown,
                Steps allowed) {
        Colouring colouring(part, shown);
        const auto proposed = colouring.symmetries(fixed, allowed);
        steps += colouring.steps;
        bool were_right = true;
        if (proposed.empty()) return true;
        Vec<int> moved;
        Planes planes(part);
        for (auto image = proposed.rbegin(); image != proposed.rend(); ++image) {
            if ((*image)[fixed] != fixed || !planes.is_mapped(planes, *image, moved)) {
                were_right = false;
                continue;
            }
            bool helps = false;
            for (int i : forms) helps |= classes.join(i, moved[i]);
            if (!helps) continue;
            Vec<int>& named = symmetries.emplace_back();
            for (int j : *image) named.push_back(part.rows[j]);
        }
        steps += planes.steps;
        return were_right;
    }
};

}  // namespace tdi
