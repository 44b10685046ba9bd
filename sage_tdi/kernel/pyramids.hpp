// The pyramids of a pull: a row can be taken from each lattice point between a closed facet and
// an apex at height 2 or more. The points are listed one coefficient at a time.
#pragma once

#include "parallelepiped.hpp"
#include "parts.hpp"

namespace tdi {

class Pyramids : public OnAccount {
public:
    Vec<Share> witness;  // a lattice point from which no row can be taken

    explicit Pyramids(const Part& part)
        : part(part),
          columns(size_t(part.n) * part.m),
          blockers(part.n, 0),
          levels(std::max(part.length, 0) + 2) {
        std::mutex mutex;
        in_ranges(part.m, 2 * part.n, [&](size_t first, size_t last) {
            const int32_t own = write_columns(first, last);
            std::lock_guard<std::mutex> lock(mutex);
            tallest = std::max<double>(tallest, own);
        });
        tallest *= part.length + 1;
    }

    void start(int apex, int base) {
        places = {};
        known.clear();
        Level& top = levels[depth = 0];
        Side& whole = top.own;
        whole = Side();
        whole.apex = apex;
        whole.rank = part.length;
        whole.forms = first_integers(part.m);
        whole.supports.assign(part.supports.begin(), part.supports.end());
        for (int w = 0; w < part.W; w++) whole.rows.push_back(all_below(part.n, w));
        whole.walls.push_back(wall(base, whole));
        top.sums.assign(part.m, 0);
        enter(top, whole, 1);
    }

    // Try one more coefficient. Return false when the pyramid is done, with or without a witness.
    bool advance(Steps& steps) {
        Level& level = levels[depth];
        while (++level.times >= level.end)
            if (!next_wall(level)) return depth-- > 0;
        Wall& crossed = level.side->walls[level.wall];
        Level& next = levels[depth + 1];
        const int64_t share = level.share(), scale = level.scale * crossed.height;
        const int32_t* apex = column(level.side->apex);
        next.sums.resize(part.m);
        for (int i = 0; i < part.m; i++)
            next.sums[i] = level.sums[i] * crossed.height + share * apex[i];
        steps += part.m + part.n;
        if (share && is_reducible(next.sums.data(), scale)) return true;
        Side& below = crossed.below ? *crossed.below : facet(*level.side, crossed, next.own, steps);
        if (below.apex < 0 || below.rank <= 0) {
            for (int k = 0; k <= depth; k++) witness.push_back(term(levels[k]));
            return false;
        }
        enter(levels[++depth], below, scale);
        return true;
    }

private:
    struct Side;

    // A facet opposite the apex of a side.
    struct Wall {
        int form, unit;        // the unit is a row at the least positive height
        int64_t step, height;  // that least height, and the apex's in such steps
        Side* below;
    };

    // A face in a pulling triangulation of the pyramid.
    struct Side : OnAccount {
        int apex = -1, rank = 0;
        Vec<int> forms;
        Vec<Word> rows, supports;
        Vec<Wall> walls;
    };

    // The apexes above this level contribute the heights `sums / scale`. They differ by a vector in
    // the span of the side from a lattice point, which has `times - whole` of each level's unit.
    struct Level {
        Side* side = nullptr;
        Side own;  // holds a side that is not remembered
        Vec<int64_t> sums;
        int wall = -1;
        int64_t scale = 1, whole = 0, rest = 0, times = 0, end = 0;

        int64_t share() const { return rest + scale * times; }
    };

    static constexpr double LARGE = 0x1p61;  // leaves room for the rounding of these estimates

    const int32_t* column(size_t j) const { return columns.data() + j * part.m; }

    // Return the greatest height. So many forms at a time fill a line of the cache in each column.
    int32_t write_columns(size_t first, size_t last) {
        constexpr size_t FORMS = 16;
        int32_t greatest = 0;
        for (size_t start = first; start < last; start += FORMS)
            for (size_t j = 0; j < size_t(part.n); j++)
                for (size_t i = start; i < std::min(start + FORMS, last); i++)
                    greatest = std::max(greatest, columns[j * part.m + i] = part.height(i, j));
        return greatest;
    }

    Share term(const Level& level) const {
        const int64_t height = level.side->walls[level.wall].height;
        return {part.rows[level.side->apex], level.share(), level.scale * height};
    }

    void enter(Level& level, Side& side, int64_t scale) {
        level.side = &side;
        level.scale = scale;
        level.wall = -1;
        level.times = level.end = 0;
    }

    bool next_wall(Level& level) {
        if (++level.wall == size_of(level.side->walls)) return false;
        const Wall& crossed = level.side->walls[level.wall];
        int64_t value = 0;
        for (int k = 0; k < depth; k++) {
            const Level& above = levels[k];
            value += (above.times - above.whole) *
                     column(above.side->walls[above.wall].unit)[crossed.form];
        }
        if (std::max<double>(std::abs(value), tallest * crossed.height) * level.scale > LARGE)
            throw Overflow("a height in a pyramid");
        value = (value * level.scale - level.sums[crossed.form]) / crossed.step;
        level.rest = (value % level.scale + level.scale) % level.scale;
        level.whole = (value - level.rest) / level.scale;
        if (double(std::abs(level.whole) + crossed.height) * tallest > LARGE)
            throw Overflow("a point of a pyramid");
        // At the top, the points on the facet itself are left to its own proof.
        level.times = depth ? -1 : 0;
        level.end = crossed.height;
        return true;
    }

    int unit_of(int form, const Word* rows) const {
        int unit = -1;
        for_common(part.support(form), rows, part.W, [&](int j) {
            if (unit < 0 || column(j)[form] < column(unit)[form]) unit = j;
        });
        return unit;
    }

    Wall wall(int form, const Side& side) const {
        const int unit = unit_of(form, side.rows.data());
        const int64_t step = column(unit)[form];
        return {form, unit, step, column(side.apex)[form] / step, nullptr};
    }

    // Return the side beyond a wall. It is remembered while there is room, and else put in `spare`.
    Side& facet(const Side& above, Wall& crossed, Side& spare, Steps& steps) {
        spare = Side();
        uint64_t key = 0;
        for (int w = 0; w < part.W; w++) {
            spare.rows.push_back(above.rows[w] & ~part.support(crossed.form)[w]);
            key = mixed(key + spare.rows[w]);
        }
        auto is_same = [&](Side* side) {
            return side->rows == spare.rows && side->rank == above.rank - 1;
        };
        if (Side** found = places.find(key, is_same)) return *(crossed.below = *found);
        spare.rank = above.rank - 1;
        steps += describe(above, spare);
        if (known.size() >= threshold::REMEMBERED_FACES) return spare;
        known.push_back(std::make_unique<Side>(std::move(spare)));
        places.add(key, known.back().get());
        return *(crossed.below = known.back().get());
    }

    // Find the facets of a side, its row of least total height, and the walls opposite that.
    Steps describe(const Side& above, Side& side) {
        const int W = part.W;
        const Word* rows = side.rows.data();
        Steps steps = list.load(above.supports.data(), size_of(above.forms), part.n);
        steps += sieve.run(list, nullptr, rows, cardinality(rows, W) - side.rank + 1, -1, kept);
        Vec<double> totals(part.n);
        for (int k : kept) {
            const int i = above.forms[k];
            side.forms.push_back(i);
            for (int w = 0; w < W; w++) side.supports.push_back(part.support(i)[w] & rows[w]);
            const double step = column(unit_of(i, rows))[i];
            for_common(part.support(i), rows, W, [&](int j) { totals[j] += column(j)[i] / step; });
        }
        for (int j = 0; j < part.n; j++)
            if (totals[j] && (side.apex < 0 || totals[j] < totals[side.apex])) side.apex = j;
        for (int i : side.forms)
            if (has(part.support(i), side.apex)) side.walls.push_back(wall(i, side));
        return steps + Steps(kept.size()) * part.n;
    }

    // Whether no height of the row is above that of the sum, rounded up.
    bool can_take(int j, const int64_t* sums, int64_t scale) {
        const int32_t* heights = column(j);
        auto forbids = [&](int i) { return (heights[i] - 1) * scale >= sums[i]; };
        if (forbids(blockers[j])) return false;
        for (int i = 0; i < part.m; i++)
            if (forbids(i)) {
                blockers[j] = i;
                return false;
            }
        taker = j;
        return true;
    }

    bool is_reducible(const int64_t* sums, int64_t scale) {
        if (can_take(taker, sums, scale)) return true;
        for (int j = 0; j < part.n; j++)
            if (can_take(j, sums, scale)) return true;
        return false;
    }

    const Part& part;
    Unset<int32_t> columns;  // the heights of each row
    double tallest = 0;      // a bound on the heights of a point
    Vec<int> blockers;       // for each row, the form that last forbade it
    int taker = 0;           // the row that was last taken
    Vec<Level> levels;
    int depth = 0;
    Vec<std::unique_ptr<Side>> known;
    ByHash<Side*> places;
    Columns list;
    Sieve sieve;
    Vec<int> kept;
};

}  // namespace tdi
