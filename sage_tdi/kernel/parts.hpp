// The parts of the pulling proof, and how a face falls into them: Divide and Split.
#pragma once

#include "sieve.hpp"

namespace tdi {

// The heights of all rows on all forms, none of them negative.
struct HeightTable : Matrix {
    int digits = 1;  // the binary digits of the greatest
};

// Write which of some heights are positive and which are 1. Return the union of their digits.
VECTORISED Word sort_heights(const int32_t* heights, int n, Word* support, Word* one) noexcept {
    Word digits = 0;
    for (int w = 0; w < words_for(n); w++, heights += 64) {
        Word positive = 0, unit = 0;
        for (Word j = 0, size = std::min(64, n - 64 * w); j < size; j++) {
            const Word height = heights[j];
            positive |= Word(height != 0) << j;
            unit |= Word(height == 1) << j;
            digits |= height;
        }
        support[w] = positive;
        one[w] = unit;
    }
    return digits;
}

// Some rows, numbered from 0 so that their sets are short, and their forms, sorted by support.
// Form i is row `forms[i]` of the table of all heights, divided by `divisors[i]`.
struct Part : OnAccount {
    HeightTable table;
    int n = 0, m = 0, W = 1, length = 0;
    Vec<int> rows;
    Unset<int> forms, divisors;
    Unset<Word> supports, ones;  // the rows of positive height, and of height 1

    // All rows and all forms, these unsorted and undivided.
    static Part whole(Matrix table) {
        Part part;
        part.table = {table};
        part.rows = first_integers(table.width);
        part.make_room(table.height);
        std::atomic<Word> digits{1};
        in_ranges(part.m, part.n, [&](size_t first, size_t last) {
            Word seen = 0;
            for (size_t i = first; i < last; i++) {
                part.forms[i] = i;
                part.divisors[i] = 1;
                seen |= sort_heights(table[i], part.n, &part.supports[i * part.W],
                                     &part.ones[i * part.W]);
            }
            digits |= seen;
        });
        part.table.digits = 64 - __builtin_clzll(digits);
        ensure(part.table.digits < 32, "no height is negative");
        return part;
    }

    void make_room(int count) {
        n = size_of(rows);
        m = count;
        W = words_for(n);
        forms.resize(m);
        divisors.resize(m);
        supports.resize(size_t(m) * W);
        ones.resize(size_t(m) * W);
    }

    const Word* support(size_t i) const { return supports.data() + i * W; }
    const Word* one(size_t i) const { return ones.data() + i * W; }

    int height(int i, int j) const {
        int undivided = table[forms[i]][rows[j]];
        return divisors[i] == 1 ? undivided : undivided / divisors[i];
    }

    // Return the rows of a set, by their numbers in the table.
    Vec<int> named(const Word* set) const {
        Vec<int> list;
        for_each(set, W, [&](int j) { list.push_back(rows[j]); });
        return list;
    }

    // Return the form with this support, or -1.
    int find(const Word* wanted) const {
        int low = 0;
        for (int span = m; span > 1; span -= span / 2) {
            const int middle = low + span / 2;
            const bool is_above =
                W == 1 ? supports[middle] > *wanted : compare(support(middle), wanted, W) > 0;
            low = is_above ? low : middle;
        }
        return compare(support(low), wanted, W) ? -1 : low;
    }

    // Return the least positive height of a form on some rows, or 0 if it does not divide all.
    int divisor(int i, const Word* within) const {
        if (meets(one(i), within, W)) return 1;
        int least = INT32_MAX, shared = 0;
        for_common(support(i), within, W, [&](int j) {
            least = std::min(least, height(i, j));
            shared = std::gcd(shared, height(i, j));
        });
        return shared == least ? least : 0;
    }

    // Cut some rows down, always by a form of least support. Return those forms of the table.
    Vec<int> chain(Vec<Word> left, Vec<int> live) const {
        for (Vec<int> taken;;) {
            int best = -1, least = INT32_MAX, count = 0;
            for (int i : live) {
                const int size = common(support(i), left.data(), W);
                if (size) live[count++] = i;
                if (size && size < least) {
                    best = i;
                    least = size;
                }
            }
            if (best < 0) return taken;
            live.resize(count);
            for (int w = 0; w < W; w++) left[w] &= ~support(best)[w];
            taken.push_back(forms[best]);
        }
    }
};

// What the supports of a part tell at a glance.
struct Survey {
    int apex = 0;          // the low row with fewest opposite facets, or that of least total height
    Steps size = 0;        // the number of positive heights
    uint64_t outline = 0;  // a quick hash that isomorphic parts share

    Survey() = default;

    Survey(const Part& part, const Columns& columns) {
        Vec<Word> high(part.W);
        for (int i = 0; i < part.m; i++) {
            const int count = cardinality(part.support(i), part.W);
            size += count;
            outline += mixed(mixed(count));
            for (int w = 0; w < part.W; w++) high[w] |= part.support(i)[w] & ~part.one(i)[w];
        }
        const bool has_low_row = cardinality(high.data(), part.W) < part.n;
        const Vec<int64_t> totals = has_low_row ? Vec<int64_t>() : total_heights(part);
        int64_t least = INT64_MAX;
        for (int j = 0; j < part.n; j++) {
            const int frequency = columns.frequency(j);
            outline += mixed(mixed(~uint64_t(frequency)));
            if (has_low_row && has(high.data(), j)) continue;
            const int64_t cost = has_low_row ? frequency : totals[j];
            if (cost < least) {
                apex = j;
                least = cost;
            }
        }
    }

private:
    static Vec<int64_t> total_heights(const Part& part) {
        Vec<int64_t> totals(part.n);
        std::mutex mutex;
        in_ranges(part.m, part.n, [&](size_t first, size_t last) {
            Vec<int64_t> own(part.n);
            for (size_t i = first; i < last; i++)
                for (int j = 0; j < part.n; j++) own[j] += part.height(i, j);
            std::lock_guard<std::mutex> lock(mutex);
            for (int j = 0; j < part.n; j++) totals[j] += own[j];
        });
        return totals;
    }
};

// A face of a part: its rows, the forms that Drop keeps, and the pieces that Split makes.
struct Face {
    struct Piece {
        Vec<Word> rows;
        Vec<int> forms;
        int length = 0;
    };
    Vec<Word> rows;
    Vec<int> kept;
    Vec<Piece> pieces;  // only the first `count` are in use: those with two or more forms
    int count = 0;

    // Split the face. Return false if its forms cannot be all those of a face of this rank.
    bool split(const Part& whole, int rank, Vec<int>& loose) {
        const int W = whole.W;
        left = rows;
        loose.clear();
        for (int i : kept) {
            if (common(whole.support(i), rows.data(), W) > 1) {
                loose.push_back(i);
                continue;
            }
            if (!meets(whole.support(i), left.data(), W)) return false;
            rank--;
            for (int w = 0; w < W; w++) left[w] &= ~whole.support(i)[w];
        }
        for (count = 0; !is_empty(left.data(), W);) {
            if (count == size_of(pieces)) pieces.emplace_back();
            Piece& piece = pieces[count];
            grow(whole, piece, loose);
            if (piece.forms.empty()) return false;
            // The supports should be minimal, so that no other holds a row that is a piece alone.
            if (common(piece.rows.data(), left.data(), W) < cardinality(piece.rows.data(), W))
                return false;
            for (int w = 0; w < W; w++) left[w] &= ~piece.rows[w];
            piece.forms.size() == 1 ? rank-- : count++;
        }
        if (!loose.empty()) return false;
        if (!count) return rank == 0;
        // The largest piece gets what the others leave of the rank.
        auto is_smaller = [](auto& a, auto& b) { return a.forms.size() < b.forms.size(); };
        Piece& largest = *std::max_element(pieces.begin(), pieces.begin() + count, is_smaller);
        for (int k = 0; k < count; k++)
            if (Piece& piece = pieces[k]; &piece != &largest)
                rank -= piece.length = size_of(whole.chain(piece.rows, piece.forms));
        largest.length = rank;
        return true;
    }

private:
    // Start from the first row that is left, and take the loose forms that touch the piece.
    void grow(const Part& whole, Piece& piece, Vec<int>& loose) {
        const int W = whole.W;
        piece.rows.assign(W, 0);
        piece.forms.clear();
        Word* own = piece.rows.data();
        int first = 0;
        while (!left[first]) first++;
        put(own, 64 * first + lowest(left[first]));
        for (bool has_grown = true; has_grown;) {
            size_t untouched = 0;
            for (int i : loose)
                if (meets(whole.support(i), own, W)) {
                    piece.forms.push_back(i);
                    for (int w = 0; w < W; w++) own[w] |= whole.support(i)[w] & rows[w];
                } else {
                    loose[untouched++] = i;
                }
            has_grown = untouched < loose.size();
            loose.resize(untouched);
        }
    }

    Vec<Word> left;
};

// Renumbers a piece of a face, to compare it with known parts or to make a new one.
class Draft {
public:
    uint64_t key = 0;  // a hash of the rows

    void take(const Part& whole, const Face::Piece& piece) {
        rows.clear();
        key = 0;
        for_each(piece.rows.data(), whole.W, [&](int j) {
            rows.push_back(whole.rows[j]);
            key = (key + whole.rows[j] + 1) * 0x9E3779B97F4A7C15;
        });
        key = mixed(key);
        m = size_of(piece.forms);
        W = words_for(size_of(rows));
        supports.resize(size_t(m) * W);
        in_ranges(m, 5 * whole.W, [&](size_t first, size_t last) {
            for (size_t k = first; k < last; k++)
                renumber(whole.support(piece.forms[k]), piece.rows.data(), whole.W,
                         &supports[k * W], W);
        });
    }

    bool is_same(const Part& known) const {
        if (rows != known.rows || m != known.m) return false;
        for (size_t k = 0; k < size_t(m); k++)
            if (known.find(&supports[k * W]) < 0) return false;
        return true;
    }

    void write(const Part& whole, const Face::Piece& piece, Part& part) {
        part.table = whole.table;
        part.rows = rows;
        part.length = piece.length;
        part.make_room(m);
        sort_supports();
        in_ranges(m, 30 + 10 * whole.W, [&](size_t first, size_t last) {
            for (size_t k = first; k < last; k++) write_form(whole, piece, part, k);
        });
    }

private:
    void write_form(const Part& whole, const Face::Piece& piece, Part& part, size_t k) const {
        const int i = piece.forms[sorted[k].second];
        const int by = whole.divisor(i, piece.rows.data());
        ensure(by > 0, "the forms of a part have been divided");
        part.forms[k] = whole.forms[i];
        part.divisors[k] = whole.divisors[i] * by;
        for (int w = 0; w < W; w++)
            part.supports[k * W + w] = supports[size_t(sorted[k].second) * W + w];
        // A form that is divided now had no row of height 1.
        renumber(whole.one(i), piece.rows.data(), whole.W, &part.ones[k * W], W);
        for (int j = 0; by > 1 && j < part.n; j++)
            if (part.height(k, j) == 1) put(&part.ones[k * W], j);
    }

    void sort_supports() {
        sorted.resize(m);
        for (size_t k = 0; k < size_t(m); k++) sorted[k] = {supports[k * W + W - 1], int(k)};
        sort_in_ranges(sorted, [&](auto a, auto b) {
            if (a.first != b.first) return a.first < b.first;
            return compare(&supports[size_t(a.second) * W], &supports[size_t(b.second) * W], W) < 0;
        });
    }

    int m = 0, W = 1;
    Vec<int> rows;
    Unset<Word> supports;
    Vec<std::pair<Word, int>> sorted;  // the highest word of each support, and its place
};

}  // namespace tdi
