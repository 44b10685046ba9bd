// The facets of a symmetric cone, by adjacency decomposition: find the neighbours of one facet
// from each orbit. Facets with very many neighbours are given up, so a few orbits may be missed.
#pragma once

#include "hull.hpp"
#include "listing.hpp"
#include "products.hpp"
#include "shapes.hpp"

namespace tdi {

// Propose permutations of the columns that permute the rows of a matrix.
inline Vec<Vec<int>> symmetries_of(Matrix matrix) {
    return Colouring(Part::whole(matrix)).symmetries(-1, threshold::SYMMETRIES_OF_MATRIX);
}

class Orbits : public Listing {
public:
    // `maps` has a square matrix for each symmetry, which takes a facet to its image.
    Orbits(Matrix matrix, Vec<int> order, Matrix maps)
        : Listing(matrix.width),
          rows(matrix),
          d(rows.dimension()),
          n(rows.count()),
          order(std::move(order)),
          hull(rows, Choice::most_violated),
          image(d + n),
          round(1, {ANY, 1}) {
        for (int k = 0; k < d; k++) weights.push_back(mixed(mixed(k + 1)));
        for (int first = 0; first < maps.height; first += d) {
            moves.emplace_back(Matrix{maps[first], d, d});
            for (int k = 0; k < d; k++) weights.push_back(key_of(maps[first + k]));
        }
    }

    bool advance(Steps allowed, int threads) override {
        const IdleThreads idle(threads - 1);
        for (const Steps stop = spent + allowed; spent < stop;)
            if (!step(threads)) return true;
        return false;
    }

    Steps steps() const override { return spent; }

private:
    static constexpr int64_t ANY = -1;  // stands for the whole cone, whose hull gives a first facet

    struct Orbit {
        int64_t first, size;
    };

    struct Image {
        uint64_t key;
        size_t facet;
        int move;
    };

    int64_t count() const { return found.size(); }

    // The key is linear in the facet, so that of an image is known before the image is.
    uint64_t key_of(const int32_t* facet, int move = -1) const {
        const uint64_t* own = weights.data() + size_t(move + 1) * d;
        uint64_t key = 0;
        for (int k = 0; k < d; k++) key += own[k] * uint64_t(facet[k]);
        return key;
    }

    bool step(int threads) {
        if (unmoved < count()) return move_facets();
        if (is_exploring) return explore(threads);
        if (next < round.size()) return begin_orbit();
        return next_round();
    }

    // Facets that are left unfinished get more steps, as long as that finds new orbits.
    bool next_round() {
        int64_t left = 0;
        for (Orbit orbit : unfinished) left += orbit.size;
        const bool is_stale = !has_grown && 4 * left < count() && count() < allowed / 32;
        round = std::move(unfinished);
        unfinished.clear();
        if (is_stale) round.clear();
        next = 0;
        has_grown = false;
        allowed *= 4;
        return !round.empty();
    }

    bool begin_orbit() {
        const Orbit orbit = round[next];
        own.assign(d + n, 0);
        if (orbit.first != ANY) std::copy_n(found[orbit.first], d, own.begin());
        for (int j = 0; j < n; j++) own[d + j] = rows.height(own.data(), j);
        Vec<int> on_facet;
        for (int j : order)
            if (!own[d + j]) on_facet.push_back(j);
        hull.steps = 0;
        hull.start(on_facet);
        is_exploring = true;
        is_complete = false;
        neighbour = 0;
        return true;
    }

    // List the ridges of the facet at hand, and then turn about one at a time.
    bool explore(int threads) {
        if (!is_complete && hull.steps < allowed) {
            const Steps before = hull.steps;
            const Steps burst =
                std::clamp(allowed / 8, threshold::SHARED_WORK, threshold::LONGEST_BURST);
            is_complete = hull.advance(burst, threads);
            spent += hull.steps - before + 1;
        } else if (neighbour < hull.count) {
            turn_about(hull.form(neighbour++));
        } else {
            if (!is_complete && (round[next].first != ANY || !count()))
                unfinished.push_back(round[next]);
            next++;
            is_exploring = false;
        }
        return true;
    }

    void turn_about(const int32_t* ridge) {
        int first = -1;  // the row that the turning facet meets first
        spent += 3 * n;
        for (int j = d; j < d + n; j++) {
            if (!own[j] && ridge[j] < 0) return;
            if (own[j] &&
                (first < 0 || int64_t(ridge[j]) * own[first] < int64_t(ridge[first]) * own[j]))
                first = j;
        }
        if (first < 0)
            std::copy_n(ridge, d, image.begin());
        else
            eliminate(own.data(), own[first], ridge, ridge[first], d, image.data());
        if (!is_new(key_of(image.data()))) return;
        found.add(image.data());
        round.push_back({count() - 1, 1});
        has_grown = true;
    }

    // The orbit that is being filled is the last of the round.
    bool move_facets() {
        const size_t size = std::min<size_t>(count() - unmoved, threshold::MOVED_AT_ONCE);
        Vec<Image> images = unseen_images(unmoved, size);
        unmoved += size;
        size_t fresh = 0;
        for (const Image& candidate : images)
            if (is_new(candidate.key)) images[fresh++] = candidate;
        const size_t known = found.size();
        found.grow(fresh);
        round.back().size += fresh;
        spent += in_ranges(fresh, moves[0].cost(), [&](size_t first, size_t last) {
            for (size_t k = first; k < last; k++)
                moves[images[k].move].apply(found[images[k].facet], found[known + k]);
        });
        return true;
    }

    Vec<Image> unseen_images(size_t start, size_t size) {
        Vec<Image> images(size * moves.size());
        spent += in_ranges(size, moves.size() * (d + 30), [&](size_t first, size_t last) {
            for (size_t i = first; i < last; i++)
                for (int move = 0; move < size_of(moves); move++) {
                    const uint64_t key = key_of(found[start + i], move);
                    images[i * moves.size() + move] = {key, start + i, seen.find(key) ? -1 : move};
                }
        });
        auto is_seen = [](const Image& candidate) { return candidate.move < 0; };
        images.erase(std::remove_if(images.begin(), images.end(), is_seen), images.end());
        return images;
    }

    // A facet whose key is taken is passed over. The proof asks for it if it was new.
    bool is_new(uint64_t key) { return !seen.find(key) && seen.add(key, true); }

    const Rows rows;
    const int d, n;
    const Vec<int> order;
    Vec<Multiplier> moves;
    Vec<uint64_t> weights;  // d for the key of a facet, and d for that of its image by each move
    Steps spent = 0;
    Hull hull;
    Vec<int32_t> own, image;  // a facet's coordinates, followed by its heights
    ByHash<bool> seen;
    Vec<Orbit> round, unfinished;
    size_t next = 0;      // in the round
    int64_t unmoved = 0;  // the first facet whose images are not listed
    int neighbour = 0;
    Steps allowed = threshold::FIRST_NEIGHBOURHOOD;
    bool is_exploring = false, is_complete = false, has_grown = false;
};

}  // namespace tdi
