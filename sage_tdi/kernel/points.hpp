// The integer points of a system in a box 0 <= y <= top, by backtracking.
// A variable is *rising* if no row has a positive entry for it. Its unit vector is then a ray, so a
// point is wanted only if lowering that variable violates a row (Murakami and Uno's critical rows).
#pragma once

#include "listing.hpp"

namespace tdi {

// A state has three numbers for each of the n rows: its slack with the open variables at 0, and
// the greatest and least slack that they can give. The caller makes sure that all fit in 16 bits.
constexpr int16_t NOT_VIOLATED = INT16_MAX;

// Fix a variable, and write the next state. Return the least room, or greatest slack, of a row
// that is violated.
VECTORISED int16_t fix_variable(const int16_t* __restrict old, int16_t* __restrict next,
                                const int16_t* __restrict column, int n, int16_t value,
                                int16_t top) noexcept {
    int16_t least = NOT_VIOLATED;
    for (int j = 0; j < n; j++) {
        const int16_t used = column[j] * value, reach = column[j] * top;
        const int16_t slack = old[j] - used, room = old[n + j] - used + (reach < 0 ? reach : 0);
        next[j] = slack;
        next[n + j] = room;
        next[2 * n + j] = old[2 * n + j] - used + (reach > 0 ? reach : 0);
        const int16_t counted = slack < 0 ? room : NOT_VIOLATED;
        least = counted < least ? counted : least;
    }
    return least;
}

// Whether some row has less room than this value of the variable takes. Mostly an early one has.
VECTORISED bool is_blocked(const int16_t* rooms, const int16_t* column, int n,
                           int16_t value) noexcept {
    constexpr int ROWS_AT_ONCE = 64;
    for (int first = 0; first + ROWS_AT_ONCE <= n; first += ROWS_AT_ONCE) {
        int16_t signs = 0;
        for (int j = first; j < first + ROWS_AT_ONCE; j++) signs |= rooms[j] - column[j] * value;
        if (signs < 0) return true;
    }
    return false;
}

// Return the first violated row with this room.
VECTORISED int first_violated(const int16_t* state, int n, int16_t room) noexcept {
    int16_t first = INT16_MAX;
    for (int16_t j = 0; j < int16_t(n); j++) {
        const int16_t place = (state[j] < 0) & (state[n + j] == room) ? j : INT16_MAX;
        first = place < first ? place : first;
    }
    return first;
}

class Backtracking : public TreeSearch {
public:
    // `matrix` has a row for each variable.
    Backtracking(Matrix matrix, const Vec<int>& state, Vec<int> top, Vec<int> is_rising)
        : d(matrix.height),
          n(matrix.width),
          columns(matrix[0], matrix[d]),
          states(state.begin(), state.end()),
          top(std::move(top)),
          is_rising(std::move(is_rising)),
          helped(d),
          helpers(n),
          critical(d, 0),
          point(d, 0),
          is_open(d, true) {
        states.resize(size_t(3) * n * (d + 1));
        for (int i = 0; i < d; i++) {
            if (!this->is_rising[i]) others.push_back(i);
            for (int j = 0; j < n; j++)
                if (entry(i, j) < 0) {
                    helped[i].push_back(j);
                    helpers[j].push_back(i);
                }
        }
        int16_t room = NOT_VIOLATED;
        for (int j = 0; j < n; j++)
            if (states[j] < 0) room = std::min(room, states[n + j]);
        if (room >= 0) branch(0, room);
    }

    // Give the last variable of the path its next value.
    bool step() {
        if (path.empty()) return false;
        const Level level = path.back();
        const int i = level.variable;
        if (point[i] == level.last) {
            leave();
            return true;
        }
        const int value = ++point[i];
        steps += 20;
        if (value == 1 && is_rising[i]) raised.push_back(i);
        const int16_t *old = state(level.state), *column = columns.data() + size_t(i) * n;
        // Without rising variables the least slacks are never read, and a zero may change no other.
        if (!value && helped[i].empty() && size_of(others) == d) {
            branch(level.state, level.room);
            return true;
        }
        if (helped[i].empty() && is_blocked(old + n, column, n, value)) return true;
        if (!stay_critical(old + 2 * n, i, value)) return true;
        steps += n + 60;
        const int16_t room = fix_variable(old, state(path.size()), column, n, value, top[i]);
        if (room >= 0) branch(size_of(path), room);
        return true;
    }

    int branch_to_give() const {
        for (int k = 0; k + 1 < size_of(path); k++)
            if (point[path[k].variable] < path[k].last) return k;
        return -1;
    }

    void take_over(int level) {
        while (size_of(path) > level + 1) leave();
    }

    void give_up(int level) { path[level].last = point[path[level].variable]; }

private:
    // A variable of the path, its last value, and the state before it with its least room.
    struct Level {
        int variable, last, state;
        int16_t room;
    };

    int entry(size_t i, int j) const { return columns[i * n + j]; }
    int16_t* state(size_t number) { return states.data() + number * 3 * n; }

    void leave() {
        const int i = path.back().variable;
        if (point[i] > 0 && is_rising[i]) raised.pop_back();
        point[i] = 0;
        is_open[i] = true;
        path.pop_back();
    }

    // Take a variable that helps the violated row with least room, or else one that is not rising.
    void branch(int number, int16_t room) {
        const int16_t* slacks = state(number);
        steps += path.size();
        for (int i : room == NOT_VIOLATED ? others : helpers[first_violated(slacks, n, room)])
            if (is_open[i]) {
                is_open[i] = false;
                point[i] = -1;
                path.push_back({i, top[i], number, room});
                return;
            }
        record(slacks);
    }

    // Whether each raised variable keeps a row that it may be needed for, after this move.
    bool stay_critical(const int16_t* least, int moved, int value) {
        for (int i : raised) {
            auto is_critical = [&](int j) {
                const int a = entry(moved, j);
                return least[j] + std::max(a, 0) * top[moved] - a * value + entry(i, j) < 0;
            };
            int left = size_of(helped[i]), &k = critical[i];
            for (; left && !is_critical(helped[i][k]); left--)
                k = k + 1 < size_of(helped[i]) ? k + 1 : 0;
            if (!left) return false;
        }
        return true;
    }

    // Keep the point, unless it has too few tight rows and bounds to be a vertex.
    void record(const int16_t* slacks) {
        int tight = 0;
        for (int i = 0; i < d; i++) tight += point[i] == 0 || point[i] == top[i];
        if (tight < d) tight += std::count(slacks, slacks + n, 0);
        if (tight >= d) found.insert(found.end(), point.begin(), point.end());
        steps += n / 4 + 4 * d;
    }

    const int d, n;
    const Vec<int16_t> columns;
    Vec<int16_t> states;
    const Vec<int> top, is_rising;
    Vec<Vec<int>> helped, helpers;  // the rows of each variable, and the converse
    Vec<int> others, raised;
    Vec<Level> path;
    Vec<int> critical;  // for each variable, the place in `helped` that was last critical
    Vec<int32_t> point;
    Vec<char> is_open;
};

inline Listing* list_points(Matrix matrix, const Vec<int>& state, Vec<int> top,
                            Vec<int> is_rising) {
    return new TreeListing(matrix.height, Backtracking(matrix, state, top, is_rising));
}

}  // namespace tdi
