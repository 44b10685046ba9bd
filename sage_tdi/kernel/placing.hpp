// The rule Place of docs/placing.md: a double description, and then the pyramids that it left.
#pragma once

#include "parallelepiped.hpp"
#include "reduction.hpp"

namespace tdi {

// Looks in the first simplex and the pyramids of a hull for a point from which no row can be taken.
class PyramidSearch : public OnAccount {
public:
    Vec<Share> witness;  // such a point, as a combination of rows
    std::atomic<int64_t> simplices{0};

    // The hull must not change while this search lasts.
    PyramidSearch(const Rows& rows, const Hull& hull, const Vec<int>& listed)
        : rows(rows), whole(hull), table(rows, hull, listed) {
        auto task = std::make_unique<Task>(*this, 0, hull.pyramids());
        task->pending.emplace_back(hull.placed.begin(), hull.placed.begin() + hull.rank);
        tasks.add(std::move(task));
    }

    // Return whether the search is over, with or without a witness.
    bool advance(Steps allowed, int threads) {
        return !witness.empty() || tasks.take_turn(allowed, threads) || !witness.empty();
    }

    Steps steps() const { return tasks.steps() + table.heights.size(); }

private:
    // A range of the hull's pyramids. Each is placed in its turn, and may leave smaller ones.
    struct Task : OnAccount {
        PyramidSearch& search;
        int next, end;
        Vec<Vec<int>> pending;
        Hull hull;
        bool is_placing = false;
        Parallelepiped parallelepiped;
        Reducer reducer;
        Vec<int32_t> point;
        Steps steps = 0, last_split = 0;

        Task(PyramidSearch& search, int next, int end)
            : search(search),
              next(next),
              end(end),
              hull(search.rows, Choice::in_order),
              reducer(search.table) {}

        bool advance() {
            if (parallelepiped.next()) {
                parallelepiped.write_point(search.rows, point);
                if (!reducer.is_reducible(point, steps))
                    search.report(parallelepiped.combination());
            } else if (is_placing) {
                is_placing = !hull.advance(threshold::SHARED_WORK);
                for (int k = 0; !is_placing && k < hull.pyramids(); k++) keep(hull, k);
            } else if (!pending.empty()) {
                hull.start(pending.back(), &search.whole);
                pending.pop_back();
                steps += parallelepiped.start(search.rows, hull);
                search.simplices.fetch_add(1, std::memory_order_relaxed);
                is_placing = true;
            } else if (next < end) {
                keep(search.whole, next++);
            } else {
                return false;
            }
            steps += 10 + std::exchange(hull.steps, 0);
            return true;
        }

        // A row whose heights are all 0 or 1 can be taken from each point of its pyramids.
        void keep(const Hull& source, int pyramid) {
            if (search.table.highest[source.apex_of(pyramid)] != 1)
                pending.push_back(source.rows_of(pyramid));
        }

        std::unique_ptr<Task> split() {
            if (steps - last_split < threshold::SHARED_WORK) return nullptr;
            if (next == end && pending.size() < 2) return nullptr;
            last_split = steps;
            const int middle = next + (end - next) / 2;
            auto other = std::make_unique<Task>(search, middle, end);
            end = middle;
            while (other->pending.size() + 1 < pending.size()) {
                other->pending.push_back(std::move(pending.back()));
                pending.pop_back();
            }
            return other;
        }
    };

    void report(Vec<Share> found) {
        std::lock_guard<std::mutex> lock(mutex);
        if (witness.empty()) witness = std::move(found);
        tasks.halt();
    }

    const Rows& rows;
    const Hull& whole;
    const FacetTable table;
    TaskList<Task> tasks;
    std::mutex mutex;
};

// One order of some rows. First it lists their facets, and then it tests its pyramids.
class Placing : public Job {
public:
    Hull hull;

    Placing(const Rows& rows, Vec<int> order, Choice choice)
        : hull(rows, choice), rows(rows), listed(std::move(order)) {}

    // Return whether the facets are known.
    bool list_facets(Steps allowed, int threads) {
        if (failure) std::rethrow_exception(failure);
        if (!hull.has_started) hull.start(listed);
        return hull.advance(allowed, threads);
    }

    // Let each list its facets in a thread, until one has ended or has taken this many steps. Any
    // exception is kept for its next call.
    static void list_side_by_side(const Vec<Placing*>& placings, Steps allowed) {
        std::atomic<bool> is_over{false};
        in_threads(size_of(placings), [&](int number) {
            Placing& own = *placings[number];
            try {
                for (const Steps stop = own.steps() + allowed; !is_over && own.steps() < stop;)
                    if (own.list_facets(threshold::BURST_OF_LISTING, 1)) break;
            } catch (...) {
                own.failure = std::current_exception();
            }
            is_over = true;
        });
    }

    // Return whether the proof is over. The rows then generate every integer point of their cone,
    // up to its lines, unless there is a witness.
    bool advance(Steps allowed, int threads) override {
        if (!search && !list_facets(allowed, threads)) return false;
        if (!search) search = std::make_unique<PyramidSearch>(rows, hull, listed);
        return search->advance(allowed, hull.pyramids() ? threads : 1);
    }

    // Before the facets are known: return a point from which no row can be taken within the cone
    // so far, if one turns up in this many steps. It may still be reducible in the whole cone.
    Vec<Share> suspect(Steps allowed, int threads) const {
        PyramidSearch early(rows, hull, hull.placed);
        early.advance(allowed, threads);
        return early.witness;
    }

    Vec<Share> witness() const { return search ? search->witness : Vec<Share>(); }
    Steps steps() const override { return hull.steps + (search ? search->steps() : 0); }
    int64_t simplices() const { return search ? search->simplices.load() : 0; }

    // Return the rows as they were placed, and then those that never had to be.
    Vec<int> order() const {
        Vec<int> result = hull.placed;
        Vec<char> is_placed(rows.count(), false);
        for (int j : result) is_placed[j] = true;
        for (int j : listed)
            if (!is_placed[j]) result.push_back(j);
        return result;
    }

private:
    const Rows& rows;
    const Vec<int> listed;
    std::unique_ptr<PyramidSearch> search;
    std::exception_ptr failure;
};

}  // namespace tdi
