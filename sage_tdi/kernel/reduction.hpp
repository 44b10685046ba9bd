// Whether a row can be taken from a point of a cone with known facets, without leaving the cone.
#pragma once

#include "hull.hpp"

namespace tdi {

VECTORISED void add_column(int32_t* sums, int32_t factor, const int32_t* column, int m) noexcept {
    for (int i = 0; i < m; i++) sums[i] += factor * column[i];
}

// Return a place where `heights` exceeds `room`, or -1.
VECTORISED int find_excess(const int32_t* heights, const int32_t* room, int m) noexcept {
    constexpr int BLOCK = 64;
    for (int start = 0; start < m; start += BLOCK) {
        int exceeds = 0;
        for (int i = start, stop = std::min(m, start + BLOCK); i < stop; i++)
            exceeds |= heights[i] > room[i];
        if (!exceeds) continue;
        while (heights[start] <= room[start]) start++;
        return start;
    }
    return -1;
}

// The facets of a hull, and the heights of some rows of its cone on them.
struct FacetTable : OnAccount {
    const int m, d;
    Vec<int32_t> coordinates, heights;  // a column of m for each coordinate, and for each taker
    Vec<int> takers;                    // the rows with a positive height
    Vec<int32_t> highest;               // for each row, its greatest height; 0 if it is not listed

    FacetTable(const Rows& rows, const Hull& hull, const Vec<int>& listed)
        : m(hull.count), d(rows.dimension()), coordinates(size_t(m) * d), highest(rows.count(), 0) {
        int64_t largest = 1;
        for (size_t i = 0; i < size_t(m); i++)
            for (size_t k = 0; k < size_t(d); k++) {
                coordinates[k * m + i] = hull.form(i)[k];
                largest = std::max<int64_t>(largest, std::abs(hull.form(i)[k]));
            }
        // A point of a parallelepiped is less than a sum of `rank` rows.
        guard(std::min(largest * rows.largest_norm, ENTRY_BOUND) * hull.rank,
              "a height of a point");
        heights.reserve(listed.size() * m);
        for (int j : listed) {
            heights.resize((takers.size() + 1) * m);
            int32_t* own = heights.data() + takers.size() * m;
            evaluate(rows.dense[j], own);
            for (int i = 0; i < m; i++) highest[j] = std::max(highest[j], own[i]);
            if (highest[j]) takers.push_back(j);
        }
    }

    const int32_t* column(size_t taker) const { return heights.data() + taker * m; }

    Steps evaluate(const int32_t* point, int32_t* values) const {
        Steps steps = 0;
        std::fill_n(values, m, 0);
        for (size_t k = 0; k < size_t(d); k++)
            if (point[k]) {
                add_column(values, point[k], coordinates.data() + k * m, m);
                steps += 5 + m / 6;
            }
        return steps;
    }
};

// The test itself, with what one task remembers from point to point.
class Reducer {
public:
    explicit Reducer(const FacetTable& table)
        : table(table),
          room(table.m),
          order(first_integers(size_of(table.takers))),
          blockers(order.size(), 0) {}

    // Whether all heights of the point are 0, or a row with a positive height can be taken from it.
    bool is_reducible(const Vec<int32_t>& point, Steps& steps) {
        steps += 50 + 6 * table.d;
        uint64_t key = 0;
        for (int32_t entry : point) key = (key + entry) * 0x9E3779B97F4A7C15;
        if (was_seen(point, mixed(key))) return true;
        steps += table.evaluate(point.data(), room.data());
        for (size_t turn = 0; turn < order.size(); turn++) {
            const int32_t* heights = table.column(order[turn]);
            int& blocker = blockers[order[turn]];  // the facet that last forbade this row
            steps += 2;
            if (heights[blocker] > room[blocker]) continue;
            const int excess = find_excess(heights, room.data(), table.m);
            steps += 15 + (excess < 0 ? table.m : excess) / 6;
            if (excess >= 0) {
                blocker = excess;
                continue;
            }
            std::swap(order[turn], order[turn / 4]);
            return true;
        }
        return std::all_of(room.begin(), room.end(), [](int32_t height) { return !height; });
    }

private:
    // A point that fails ends the proof, so one that was seen has passed.
    bool was_seen(const Vec<int32_t>& point, uint64_t key) {
        auto is_same = [&](size_t at) {
            return std::equal(point.begin(), point.end(), &points[at]);
        };
        if (places.find(key, is_same)) return true;
        if (points.size() >= threshold::REMEMBERED_POINTS * table.d) {
            places = {};
            points.clear();
        }
        places.add(key, points.size());
        points.insert(points.end(), point.begin(), point.end());
        return false;
    }

    const FacetTable& table;
    Vec<int32_t> room, points;
    Vec<int> order, blockers;
    ByHash<size_t> places;
};

}  // namespace tdi
