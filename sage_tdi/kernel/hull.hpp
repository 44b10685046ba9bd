// The double description method (Motzkin et al.): add the rows one at a time, and keep the facets
// of the cone so far. It also notes the pyramids that the rule Place leaves.
#pragma once

#include "rows.hpp"
#include "sieve.hpp"
#include "threads.hpp"
#include "thresholds.hpp"

namespace tdi {

// Which row comes next.
enum class Choice {
    in_order,
    most_violated,  // the one beyond most facets, which is seldom redundant
};

// Some facets, each cut down to the part of its support that lies on one other facet.
struct Candidates {
    Vec<int> facets, sizes;
    Vec<Word> traces;
    int count = 0;
};

// Call work(W), with a constant for few words, so that the compiler can unroll its loops.
template <class Work>
inline __attribute__((always_inline)) void with_words(int W, Work work) {
    W == 1 ? work(1) : W == 2 ? work(2) : W == 3 ? work(3) : work(W);
}

// Take the listed facets whose supports have at most `most` elements in the mask.
VECTORISED void gather(const int* facets, const Word* supports, int count, int W, const Word* mask,
                       int most, Candidates& found) noexcept {
    int size = 0, *places = found.facets.data(), *sizes = found.sizes.data();
    with_words(W, [&](size_t words) __attribute__((always_inline)) {
        for (int i = 0; i < count; i++) {
            places[size] = i;
            size += common(supports + i * words, mask, words) <= most;
        }
        Word* trace = found.traces.data();
        for (int k = 0; k < size; k++, trace += words) {
            for (size_t w = 0; w < words; w++) trace[w] = supports[places[k] * words + w] & mask[w];
            sizes[k] = cardinality(trace, words);
            places[k] = facets[places[k]];
        }
    });
    found.count = size;
}

// Drop the candidates whose traces hold all of a set.
VECTORISED void drop_supersets(const Word* set, int W, Candidates& list) noexcept {
    size_t size = 0;
    int *facets = list.facets.data(), *sizes = list.sizes.data();
    Word* traces = list.traces.data();
    with_words(W, [&](size_t words) __attribute__((always_inline)) {
        for (size_t k = 0, count = list.count; k < count; k++) {
            Word missing = 0;
            for (size_t w = 0; w < words; w++) {
                const Word trace = traces[k * words + w];
                missing |= set[w] & ~trace;
                traces[size * words + w] = trace;
            }
            facets[size] = facets[k];
            sizes[size] = sizes[k];
            size += missing != 0;
        }
    });
    list.count = size;
}

// A facet is a form that is primitive on the integer points of the span. Its support has bit k if
// it is positive on the row `placed[k]`. A row that is inside the cone when its turn comes is never
// placed. Unless the rows come in order, a form's coordinates are followed by all its heights.
class Hull : public OnAccount {
public:
    int rank = 0, count = 0;  // of the rows; of the facets
    Vec<int> placed;          // the first `rank` are the first simplex
    Steps steps = 0;
    bool has_started = false;

    Hull(const Rows& rows, Choice choice)
        : rows(rows),
          choice(choice),
          d(rows.dimension()),
          width(choice == Choice::in_order ? d : d + rows.count()) {}

    const int32_t* form(size_t i) const { return forms.data() + i * width; }
    const Word* support(size_t i) const { return supports.data() + i * W; }

    int32_t height(int i, int j) const {
        return width > d ? form(i)[d + j] : rows.height(form(i), j);
    }

    // Make a simplex of the first independent rows. Its facet k is opposite the row `placed[k]`.
    // If the rows have the span of those of `whole`, that saves finding its lattice again.
    void start(const Vec<int>& order, const Hull* whole = nullptr) {
        // Forms on a proper subspace are primitive there if they come from a basis of all forms.
        if (!find_simplex(order, whole, false) && rank < d && !whole)
            find_simplex(order, whole, true);
        span.assign(forms.begin(), forms.begin() + (rank < d && !whole ? size_t(rank) * width : 0));
        std::reverse(waiting.begin(), waiting.end());
        ensure(!whole || rank == whole->rank, "a pyramid spans the space of its cone");
        count = rank;
        W = words_for(rank);
        forms.resize(size_t(count) * width);
        supports.assign(size_t(count) * W, 0);
        for (int k = 0; k < count; k++) put(&supports[size_t(k) * W], k);
        violations.assign(width - d, 0);
        for (int k = 0; k < count; k++) tally(form(k), 1);
        base_words = words_for(size_of(order));
        apexes.clear();
        bases.clear();
        for (auto& worker : workers) worker.forget();
        row = -1;
        has_started = true;
        steps += Steps(d) * width / 4;
    }

    // Add rows for about this many steps in each thread, and return whether none is left.
    bool advance(Steps allowed, int threads = 1) {
        while (allowed > 0) {
            const Steps before = steps;
            if (row < 0 && !begin_row()) return true;
            const bool is_shared = Steps(few.size()) * many.size() * W > threshold::SHARED_WORK;
            const int used = is_shared ? threads : 1;
            if (size_of(workers) < used) workers.resize(used);
            in_threads(used, [&](int number) { find_ridges(workers[number], allowed); });
            for (auto& worker : workers) steps += std::exchange(worker.steps, 0);
            if (next_of_few >= size_of(few)) end_row();
            allowed -= (steps - before) / used + 1;
        }
        return false;
    }

    int rows_left() const { return has_started ? size_of(waiting) + (row >= 0) : rows.count(); }

    // The pyramids are those over the facets that a row saw from height 2 or more.
    int pyramids() const { return size_of(apexes); }
    int apex_of(int pyramid) const { return apexes[pyramid]; }

    Vec<int> rows_of(int pyramid) const {
        Vec<int> list(1, apexes[pyramid]);
        for_each(&bases[size_t(pyramid) * base_words], base_words,
                 [&](int k) { list.push_back(placed[k]); });
        return list;
    }

private:
    // The scratch space of a thread, and the new facets that it has made.
    struct Worker {
        Vec<int32_t> forms;
        Vec<Word> supports, zeros, ridge, blocking;
        Candidates candidates;
        Vec<int> elements;
        Steps steps = 0;
        char own_cache_line[64];

        void forget() {
            forms.clear();
            supports.clear();
        }
    };

    int32_t* writable(size_t i) { return forms.data() + i * width; }

    // Return whether each row was at height 1 over the span of those before it.
    bool find_simplex(const Vec<int>& order, const Hull* whole, bool by_euclid) {
        const int size = whole ? whole->rank : d;
        forms.assign(size_t(size + 1) * width, 0);  // the last one is scratch space
        for (size_t k = 0; k < size_t(size); k++) {
            if (size == d)
                writable(k)[k] = 1;
            else
                std::copy_n(&whole->span[k * whole->width], d, writable(k));
            for (int j = 0; j < width - d; j++) writable(k)[d + j] = rows.height(form(k), j);
        }
        rank = 0;
        placed.clear();
        waiting.clear();
        heights.resize(size);
        bool has_unit_steps = true;
        for (int j : order) {
            const int32_t step = rank < size ? raise_rank(j, size, by_euclid) : 0;
            (step ? placed : waiting).push_back(j);
            has_unit_steps &= step <= 1;
        }
        return has_unit_steps;
    }

    // The forms from `rank` to `size` vanish on the placed rows. Unless they all vanish on row j
    // too, make one of them the facet opposite that row, clear the others, and return its height.
    int32_t raise_rank(int j, int size, bool by_euclid) {
        int pivot = -1;
        for (int i = 0; i < size; i++)
            if ((heights[i] = height(i, j)) && i >= rank)
                if (pivot < 0 || std::abs(heights[i]) < std::abs(heights[pivot])) pivot = i;
        steps += Steps(size) * (2 + rows.weight(j));
        if (pivot < 0) return 0;
        if (pivot != rank) swap_forms(pivot, rank);
        for (int i = rank + 1; by_euclid && i < size; i++)
            while (heights[i]) {
                const int32_t times = heights[rank] / heights[i];
                guard(add_multiples(1, form(rank), -times, form(i), width, writable(rank)),
                      "an entry of a basis");
                heights[rank] %= heights[i];
                swap_forms(i, rank);
            }
        if (heights[rank] < 0)
            for (int k = 0; k < width; k++) writable(rank)[k] *= -1;
        const int32_t step = std::abs(heights[rank]);
        for (int i = 0; i < size; i++)
            if (i != rank && heights[i]) {
                eliminate(form(rank), step, form(i), heights[i], width, writable(size));
                std::copy_n(form(size), width, writable(i));
                steps += 20 + width / 2;
            }
        rank++;
        return step;
    }

    void swap_forms(int i, int k) {
        std::swap_ranges(writable(i), writable(i) + width, writable(k));
        std::swap(heights[i], heights[k]);
    }

    void tally(const int32_t* facet, int sign) {
        int* counts = violations.data();
        for (int j = 0, n = width - d; j < n; j++) counts[j] += facet[d + j] < 0 ? sign : 0;
    }

    int next_row() {
        if (choice != Choice::in_order) {
            auto is_inside = [&](int j) { return !violations[j]; };
            waiting.erase(std::remove_if(waiting.begin(), waiting.end(), is_inside), waiting.end());
            auto is_better = [&](int i, int j) { return violations[i] > violations[j]; };
            auto best = std::min_element(waiting.rbegin(), waiting.rend(), is_better);
            if (!waiting.empty()) std::rotate(waiting.rbegin(), best, best + 1);
            steps += 2 * waiting.size();
        }
        if (waiting.empty()) return -1;
        int j = waiting.back();
        waiting.pop_back();
        return j;
    }

    // Sort the facets by their side of the next row. Return false if there is no such row.
    bool begin_row() {
        if ((row = next_row()) < 0) return false;
        heights.resize(count);
        few.clear();
        many.clear();
        int32_t highest = 0;
        for (int i = 0; i < count; i++) {
            if (!(heights[i] = height(i, row))) continue;
            (heights[i] < 0 ? few : many).push_back(i);
            highest = std::max(highest, heights[i]);
        }
        steps += Steps(count) * (4 + rows.weight(row));
        is_outside = !few.empty();
        next_of_few = 0;
        if (!is_outside) return true;
        if (highest > 1) note_pyramids();
        if (few.size() > many.size()) few.swap(many);
        supports_of_many.resize(many.size() * W);
        for (size_t k = 0; k < many.size(); k++)
            std::copy_n(support(many[k]), W, &supports_of_many[k * W]);
        if (has_columns()) steps += columns.load(supports.data(), count, size_of(placed));
        return true;
    }

    bool has_columns() const { return count >= threshold::FACETS_BY_COLUMNS * W; }

    void note_pyramids() {
        for (int i : few)
            if (heights[i] < -1) {
                apexes.push_back(row);
                bases.resize(bases.size() + base_words);
                complement(support(i), size_of(placed), W, &bases[bases.size() - base_words]);
            }
    }

    // Make a new facet through the row from each ridge between the two sides.
    void find_ridges(Worker& own, Steps allowed) {
        const int n = size_of(placed);
        own.zeros.resize(W);
        own.ridge.resize(W);
        own.elements.resize(has_columns() ? n : count);
        own.blocking.resize(W);
        own.candidates.facets.resize(many.size());
        own.candidates.sizes.resize(many.size());
        own.candidates.traces.resize(many.size() * W);
        while (own.steps < allowed) {
            const int turn = next_of_few.fetch_add(1, std::memory_order_relaxed);
            if (turn >= size_of(few)) return;
            const int p = few[turn];
            complement(support(p), n, W, own.zeros.data());
            // A ridge holds at least rank - 2 rows.
            const int most = cardinality(own.zeros.data(), W) - (rank - 2);
            gather(many.data(), supports_of_many.data(), size_of(many), W, own.zeros.data(), most,
                   own.candidates);
            own.steps += 30 + Steps(many.size()) * (1 + W);
            while (own.candidates.count) try_nearest(own, p);
        }
    }

    // Two facets are adjacent if no third holds all the rows that they share. Try the candidate
    // that shares most with p. It, or the third, then rules out all that share less.
    void try_nearest(Worker& own, int p) const {
        Candidates& list = own.candidates;
        const int nearest =
            std::min_element(&list.sizes[0], &list.sizes[0] + list.count) - &list.sizes[0];
        const int q = list.facets[nearest];
        for (int w = 0; w < W; w++) own.ridge[w] = own.zeros[w] & ~support(q)[w];
        // A face that lacks only one row of a facet is a ridge.
        const int on_q = size_of(placed) - cardinality(support(q), W);
        const bool is_evident =
            list.sizes[nearest] == 1 || on_q == cardinality(own.ridge.data(), W) + 1;
        const int third = is_evident ? -1 : third_facet(own, p, q);
        if (third < 0) join(own, p, q);
        for (int w = 0; w < W; w++)
            own.blocking[w] = own.zeros[w] & support(third < 0 ? q : third)[w];
        own.steps += 30 + Steps(list.count) * (2 + W);
        drop_supersets(own.blocking.data(), W, list);
    }

    int third_facet(Worker& own, int p, int q) const {
        const Word* ridge = own.ridge.data();
        if (!has_columns()) {
            own.steps += 2 * count;
            // The word with most of the ridge rules out nearly all, with no branch to mispredict.
            auto is_sparser = [](Word a, Word b) { return popcount(a) < popcount(b); };
            const size_t w = std::max_element(ridge, ridge + W, is_sparser) - ridge;
            int size = 0, *left = own.elements.data();
            for (int i = 0; i < count; i++) {
                left[size] = i;
                size += !(support(i)[w] & ridge[w]);
            }
            for (int k = 0; k < size; k++)
                if (int i = left[k]; i != p && i != q && !meets(support(i), ridge, W)) return i;
            return -1;
        }
        int size = 0, *elements = own.elements.data();
        for_each(ridge, W, [&](int k) { elements[size++] = k; });
        std::reverse(elements, elements + size);
        own.steps += 3 * size;
        int best = -1, least = INT32_MAX, chunk = 0;
        for (Word found[CHUNK_WORDS]; best < 0; chunk++) {
            chunk = find_disjoint(columns.bits.data(), chunk, columns.chunks, columns.n, elements,
                                  size, found);
            if (chunk == columns.chunks) break;
            // The facet that shares most with p blocks most.
            for_each(found, CHUNK_WORDS, [&](int k) {
                const int i = CHUNK_SETS * chunk + k;
                if (i >= count || i == p || i == q) return;
                if (int apart = common(support(i), own.zeros.data(), W); apart < least) {
                    best = i;
                    least = apart;
                }
            });
        }
        own.steps += 15 * chunk;
        return best;
    }

    void join(Worker& own, int p, int q) const {
        if (heights[p] < 0) std::swap(p, q);
        ensure(heights[p] > 0 && heights[q] < 0, "a ridge has a facet on each side");
        own.forms.resize(own.forms.size() + width);
        eliminate(form(p), heights[p], form(q), heights[q], width,
                  &own.forms[own.forms.size() - width]);
        for (int w = 0; w < W; w++) own.supports.push_back(support(p)[w] | support(q)[w]);
        own.steps += 60 + 2 * width;
    }

    // Replace the facets that the row is beyond by the new ones.
    void end_row() {
        const int j = std::exchange(row, -1), old = count, bit = size_of(placed);
        if (!is_outside) return;
        for (auto& worker : workers) {
            forms.insert(forms.end(), worker.forms.begin(), worker.forms.end());
            supports.insert(supports.end(), worker.supports.begin(), worker.supports.end());
            worker.forget();
        }
        if (supports.size() / W > INT32_MAX / 2) throw std::bad_alloc();
        count = supports.size() / W;
        const int changed = count - old + size_of(few);
        for (int i = old; i < count; i++) tally(form(i), 1);
        if (bit == 64 * W) widen_supports();
        placed.push_back(j);
        for (int i = old - 1; i >= 0; i--) {
            if (heights[i] > 0) put(&supports[size_t(i) * W], bit);
            if (heights[i] >= 0) continue;
            tally(form(i), -1);
            if (i == --count) continue;
            std::copy_n(form(count), width, writable(i));
            std::copy_n(support(count), W, &supports[size_t(i) * W]);
        }
        forms.resize(size_t(count) * width);
        supports.resize(size_t(count) * W);
        steps += 100 + 5 * old + Steps(changed) * (width - d);
    }

    void widen_supports() {
        Vec<Word> wider(size_t(count) * (W + 1));
        for (size_t i = 0; i < size_t(count); i++) std::copy_n(support(i), W, &wider[i * (W + 1)]);
        supports.swap(wider);
        W++;
    }

    const Rows& rows;
    const Choice choice;
    const int d, width;
    int W = 1;
    Vec<int32_t> forms;
    Vec<int32_t> span;  // the first facets, if the rows do not span the whole space
    Vec<Word> supports;
    Vec<int> waiting;     // the next row is the last
    Vec<int> violations;  // for each row, the facets that it is beyond; not kept if in order

    int base_words = 1;
    Vec<int> apexes;
    Vec<Word> bases;

    // The row that is being added, or -1, and the facets on its two sides.
    int row = -1;
    bool is_outside = false;
    Vec<int32_t> heights;
    Vec<int> few, many;
    Vec<Word> supports_of_many;
    Columns columns;
    std::atomic<int> next_of_few{0};
    Vec<Worker> workers;
};

}  // namespace tdi
