// Tests of the kernel without Python, so that sanitizers can watch them. Run by ./sanitize.
#include <cstdio>
#include <random>
#include <set>
#include <string>

#include "groebner.hpp"
#include "orbits.hpp"
#include "points.hpp"
#include "pulling.hpp"
#include "transversals.hpp"

using namespace tdi;

#define CHECK(claim) ensure(claim, #claim)

constexpr int THREADS = 3;
constexpr Steps TURN = 300'000;  // short, so that every method is paused often

struct Table {
    int width;
    std::vector<int32_t> entries = {};

    void add(const std::vector<int32_t>& row) {
        entries.insert(entries.end(), row.begin(), row.end());
    }
    int height() const { return entries.size() / width; }
    Matrix view() const { return {entries.data(), height(), width}; }
};

// The cells of a table, each with its three line sums.
Table contingency_tables(int a, int b, int c) {
    Table rows{a * b + b * c + a * c};
    for (int i = 0; i < a; i++)
        for (int j = 0; j < b; j++)
            for (int k = 0; k < c; k++) {
                std::vector<int32_t> row(rows.width);
                row[i * b + j] = row[a * b + j * c + k] = row[a * b + b * c + i * c + k] = 1;
                rows.add(row);
            }
    return rows;
}

// The edges of a path, which joins two triangles if it is closed at both ends.
Table edges(int length, bool has_triangles) {
    Table rows{length + 1};
    auto join = [&](int u, int v) {
        std::vector<int32_t> row(rows.width);
        row[u] = row[v] = 1;
        rows.add(row);
    };
    for (int v = 0; v < length; v++) join(v, v + 1);
    join(0, 2);
    if (has_triangles) join(length - 2, length);
    return rows;
}

struct Placed {
    Rows rows;
    Placing placing;

    Placed(const Table& table, Choice choice, Steps most = INT64_MAX)
        : rows(table.view()), placing(rows, first_integers(table.height()), choice) {
        while (!placing.advance(TURN, THREADS) && placing.steps() < most) continue;
    }

    Table heights() const {
        Table table{rows.count()};
        for (int i = 0; i < placing.hull.count; i++)
            for (int j = 0; j < rows.count(); j++)
                table.entries.push_back(placing.hull.height(i, j));
        return table;
    }
};

// Return the number of steps of the pulling proof, or -1 if it sticks.
int pulled(const Table& heights, const Table& rows, int rank, bool shortcuts) {
    auto search = std::make_unique<Pulling>(heights.view(), rows.view(), Vec<int>(), rank,
                                            Pulling::Options{false, shortcuts, shortcuts, true});
    while (!search->advance(4 * TURN, THREADS)) continue;
    return search->is_stuck ? -1 : search->graph(THREADS).count;
}

// Return how many vectors are listed, which must all differ.
size_t listed(Listing* own) {
    const std::unique_ptr<Listing> listing(own);
    while (!listing->advance(4 * TURN, THREADS)) continue;
    Table all{listing->found.width};
    all.entries.resize(listing->found.size() * all.width);
    listing->write(all.entries.data(), THREADS);
    std::set<std::vector<int32_t>> distinct;
    for (int i = 0; i < all.height(); i++) distinct.emplace(all.view()[i], all.view()[i + 1]);
    CHECK(distinct.size() == listing->found.size());
    return distinct.size();
}

// Bruns, Hemmecke, Ichim, Köppe and Söger (2011) give the facets, and that the monoid is normal.
void tables_are_normal() {
    const Table rows = contingency_tables(3, 4, 4);
    for (Choice choice : {Choice::in_order, Choice::most_violated}) {
        Placed placed(rows, choice);
        CHECK(placed.placing.hull.count == 4948 && placed.placing.hull.rank == 30);
        CHECK(placed.placing.simplices() > 1 && placed.placing.witness().empty());
        if (choice == Choice::in_order) CHECK(pulled(placed.heights(), rows, 30, true) > 0);
    }
    const Table fewer = contingency_tables(3, 3, 4);
    CHECK(pulled(Placed(fewer, Choice::in_order).heights(), fewer, 24, false) > 0);
}

void orders_work_side_by_side() {
    const Table table = contingency_tables(3, 3, 4);
    const Rows rows(table.view());
    Placing first(rows, first_integers(36), Choice::in_order);
    Placing second(rows, first_integers(36), Choice::most_violated);
    while (!first.list_facets(1, 1) && !second.list_facets(1, 1))
        Placing::list_side_by_side({&first, &second}, TURN);
    for (Placing* placing : {&first, &second}) {
        while (!placing->list_facets(TURN, 1)) continue;
        CHECK(placing->hull.count == 717);
    }
}

void a_missing_facet_sticks() {
    const Table rows = contingency_tables(3, 3, 4);
    const Table all = Placed(rows, Choice::in_order).heights();
    for (int left_out : {0, 100, all.height() - 1}) {
        Table heights = all;
        const auto start = heights.entries.begin() + left_out * all.width;
        heights.entries.erase(start, start + all.width);
        CHECK(pulled(heights, rows, 24, true) == -1);
    }
}

// An edge ring with two odd circuits that no edge joins is not normal (Ohsugi and Hibi).
void two_triangles_leave_a_gap() {
    Table rows = edges(6, true);
    for (int j = 0; j < rows.height(); j++) {  // in coordinates of the lattice of even sums
        int32_t* row = &rows.entries[j * rows.width];
        row[0] = std::accumulate(row, row + rows.width, 0) / 2;
    }
    Placed placed(rows, Choice::in_order);
    CHECK(!placed.placing.witness().empty());
    CHECK(pulled(placed.heights(), rows, 7, true) == -1);
}

// The cone over a cube in 14 dimensions is dual to that over a cross-polytope, with 2^14 facets.
void orbits_are_whole() {
    const int d = 14;
    Table rows{d + 1}, maps{d + 1};
    for (int i = 0; i < d; i++)
        for (int sign : {1, -1}) {
            std::vector<int32_t> row(d + 1);
            row[i] = sign, row[d] = 1;
            rows.add(row);
        }
    for (int flipped = 0; flipped < d; flipped++)
        for (int i = 0; i <= d; i++) {
            std::vector<int32_t> row(d + 1);
            row[i] = i == flipped ? -1 : 1;
            maps.add(row);
        }
    CHECK(listed(new Orbits(rows.view(), first_integers(2 * d), maps.view())) == 1 << d);
}

// The cells of a 3 x 3 x 3 table, by their inner products, fall into one orbit.
void symmetries_are_found() {
    const Table rows = contingency_tables(3, 3, 3);
    Table columns{27}, products{27};
    for (int k = 0; k < 27 * rows.width; k++)
        columns.entries.push_back(rows.view()[k % 27][k / 27]);
    products.entries.resize(27 * 27);
    multiply(rows.view(), columns.view(), products.entries.data(), THREADS);
    Classes orbits(27);
    for (auto& image : symmetries_of(products.view()))
        for (int j = 0; j < 27; j++) orbits.join(j, image[j]);
    for (int j = 0; j < 27; j++) CHECK(products.view()[j][j] == 3 && orbits.least(j) == 0);
}

Table edges_at_vertices_of_path(int n) {
    Table columns{n - 1};
    for (int v = 0; v < n; v++)
        for (int e = 0; e < n - 1; e++) columns.entries.push_back(v == e || v == e + 1);
    return columns;
}

// The minimal covers of a path are counted by Padovan's numbers, and its stable sets by
// Fibonacci's.
void points_of_a_path() {
    CHECK(listed(list_transversals(edges_at_vertices_of_path(12).view())) == 28);
    CHECK(listed(list_transversals(edges_at_vertices_of_path(36).view())) == 23833);
    Vec<int> state(2 * 19, 1);
    state.resize(3 * 19, -1);
    const Vec<int> top(20, 1), is_rising(20, 0);
    CHECK(listed(list_points(edges_at_vertices_of_path(20).view(), state, top, is_rising)) ==
          17711);
}

// A list that is long enough for threads to share, with many equal traces.
void the_sieve_keeps_the_minimal_sets() {
    std::mt19937_64 random(2);
    const IdleThreads idle(THREADS - 1);
    const Word mask[2] = {0xF0F0'F0F0'0000'0000, 0x3F};
    Vec<std::pair<Word, Word>> sorted;
    while (sorted.size() < 40'000)
        if (Word low = random(), high = random() % 64; popcount(low & mask[0]) + popcount(high) > 9)
            sorted.emplace_back(high, low);
    sort_in_ranges(sorted, std::less<>());
    CHECK(std::is_sorted(sorted.begin(), sorted.end()));
    Vec<Word> sets;
    for (auto [high, low] : sorted) sets.insert(sets.end(), {low, high});
    auto trace = [&](int i) { return (sets[2 * i] & mask[0]) | sets[2 * i + 1]; };
    Columns list;
    list.load(sets.data(), size_of(sorted), 70);
    list.grade();
    Vec<int> kept;
    Sieve().run(list, nullptr, mask, 70, 20'000, kept);
    std::vector<Word> minimal;
    for (int i : kept) minimal.push_back(trace(i));
    auto kept_within = [&](int i) {
        const Word outside = ~trace(i);
        return std::count_if(minimal.begin(), minimal.end(),
                             [=](Word set) { return !(set & outside); });
    };
    for (int k = 0; k < size_of(kept); k += 10) CHECK(kept_within(kept[k]) == 1);
    for (int i = 0; i < list.m; i += 50) CHECK(kept_within(i) >= 1);
}

int size_of_basis(const Table& generators) {
    std::vector<int32_t> weights;
    for (int j = 0; j < generators.width; j++) weights.insert(weights.end(), {1, 0});
    groebner::Completion completion(weights.data(), generators.width);
    for (int k = 0; k < generators.height(); k++) completion.generate(generators.view()[k]);
    while (!completion.advance(TURN, THREADS)) continue;
    return completion.size();
}

// The basis of the rational normal curve of degree n has a quadric for each two of n things.
void minors_are_a_groebner_basis() {
    const int n = 45;
    Table generators{n + 1};
    for (int i = 0; i < n; i++)
        for (int j = i + 1; j < n; j++) {
            std::vector<int32_t> vector(n + 1);
            vector[i]++, vector[j + 1]++, vector[i + 1]--, vector[j]--;
            generators.add(vector);
        }
    CHECK(size_of_basis(generators) == n * (n - 1) / 2);
}

// Each guard must stop some input, and the sanitizer sees any overflow that none has stopped.
void each_guard_is_needed() {
    std::mt19937_64 random(1);
    std::set<std::string> stopped;
    auto attempt = [&](auto work) {
        try {
            work();
        } catch (const Overflow& overflow) {
            stopped.insert(overflow.number);
        }
    };
    auto drawn = [&](int height, int width, bool has_signs) {
        Table table{width};
        const int most_bits = random() % 2 ? 31 : 1 + random() % 31;
        for (int k = 0; k < height * width; k++) {
            const int32_t size = random() % 3 ? random() % 3 : random() >> (64 - most_bits);
            table.entries.push_back(has_signs && random() % 3 == 0 ? -size : size);
        }
        return table;
    };
    for (int round = 0; round < 600; round++) {
        const Table rows = drawn(2 + random() % 5, 2 + random() % 4, true);
        attempt([&] { Placed(rows, round % 2 ? Choice::in_order : Choice::most_violated, 1); });
        attempt([&] {
            Elimination lattice(rows.width);
            for (int j = 0; j < rows.height(); j++) lattice.add(rows.view()[j]);
            lattice.is_saturated();
        });
        const Table factor = drawn(rows.width, 3, true);
        std::vector<int32_t> product(3 * rows.height());
        attempt([&] { multiply(rows.view(), factor.view(), product.data(), 1); });
    }
    for (int round = 0; round < 20'000; round++) {
        const Table heights = drawn(4, 6, false);
        Part part = Part::whole(heights.view());
        part.length = 3;
        if (part.height(0, 0) < 2) continue;
        attempt([&] {
            Pyramids pyramids(part);
            pyramids.start(0, 0);
            for (Steps steps = 0; steps < 2000 && pyramids.advance(steps);) continue;
        });
    }
    attempt([&] { size_of_basis({2, {1, INT32_MIN}}); });
    for (int round = 0; round < 20; round++) {
        Table generators{3};
        for (int k = 0; k < 6; k++) generators.entries.push_back(int(random() % 60'000) - 30'000);
        attempt([&] { size_of_basis(generators); });
    }
    attempt([&] { size_of_basis({1 << 16}); });
    for (const char* number :
         {"an entry of an elimination", "the norm of a row", "a height", "an entry of a facet",
          "an entry of a basis", "the scale of a simplex", "a height of a point",
          "a height in a pyramid", "a point of a pyramid", "an entry of a product", "an exponent",
          "an exponent of a sum", "the number of variables"})
        ensure(stopped.count(number), number);
}

// Wherever an allocation fails, in whichever thread, the caller gets an exception.
void memory_can_run_out_anywhere() {
    const Table rows = contingency_tables(3, 3, 4);
    int failures = 0;
    for (int64_t limit = 100;; limit += limit / 3) {
        Account::limit = limit;
        try {
            CHECK(pulled(Placed(rows, Choice::most_violated).heights(), rows, 24, false) > 0);
            break;
        } catch (const std::bad_alloc&) {
            failures++;
        }
        CHECK(Account::used == 0);
    }
    Account::limit = INT64_MAX;
    CHECK(failures > 20);
}

int main() {
    int passed = 0, failed = 0;
    for (auto test :
         {tables_are_normal, orders_work_side_by_side, a_missing_facet_sticks,
          two_triangles_leave_a_gap, orbits_are_whole, symmetries_are_found, points_of_a_path,
          the_sieve_keeps_the_minimal_sets, minors_are_a_groebner_basis, each_guard_is_needed,
          memory_can_run_out_anywhere})
        try {
            test();
            CHECK(Account::used == 0);
            passed++;
        } catch (const std::exception& error) {
            failed++;
            std::printf("Test %d fails: %s\n", passed + failed, error.what());
        }
    std::printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
