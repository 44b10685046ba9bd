// The steps of a pulling proof, as all threads share them: Remember, Copy, and the final graph.
#pragma once

#include <array>
#include <mutex>
#include <tuple>

#include "shapes.hpp"

namespace tdi {

enum class Rule { pull, copy, place };

// A part and how it is proved. Other threads read only the part, and `is_plain`.
struct Step : Part {
    // A step rests on another by one piece of one of its opposite facets.
    struct Link {
        int facet, piece;
        Step* step;
    };

    Rule rule = Rule::pull;
    Vec<int> argument;  // the apex, the image or the order, as rows of the table
    Vec<Vec<int>> symmetries;
    Vec<Link> links;
    std::atomic<bool> is_plain{false};  // false until it is known
    Labelling labelling;
    int number = -1;

    // Remember needs the rows and the supports only.
    void shed_heights() {
        release(forms);
        release(divisors);
        release(ones);
    }
};

class StepTable {
public:
    // Return the step of a piece, and whether it is new. The caller must then prove it.
    std::pair<Step*, bool> step_of(const Part& whole, const Face::Piece& piece, Draft& draft) {
        draft.take(whole, piece);
        Shard& shard = shard_of(draft.key);
        std::lock_guard<std::mutex> lock(shard.mutex);
        auto is_same = [&](auto& known) {
            return known->length == piece.length && draft.is_same(*known);
        };
        if (auto found = shard.steps.find(draft.key, is_same)) return {found->get(), false};
        auto step = std::make_unique<Step>();
        draft.write(whole, piece, *step);
        shard.count++;
        return {shard.steps.add(draft.key, std::move(step)).get(), true};
    }

    // Let later parts be copies of this one, and return whether they may read it. The first of an
    // outline is not labelled until a second comes.
    bool offer(Step& step, uint64_t outline) {
        if (!step.labelling.order.empty()) return offer_labelled(step);
        Shard& shard = shard_of(outline);
        std::lock_guard<std::mutex> lock(shard.mutex);
        if (shard.outlines.find(outline)) return false;
        shard.outlines.add(outline, &step);
        return true;
    }

    // Make the step a copy, if an isomorphic part is on offer.
    bool find_copy(Step& step, uint64_t outline, Steps& steps) {
        if (!label_offer(outline, steps)) return false;
        label(step, steps);
        Step* known = offered(step.labelling.shape);
        if (!known || known->n != step.n || known->length != step.length) return false;
        Vec<int> image(step.n), moved;
        for (int j = 0; j < step.n; j++) image[step.labelling.order[j]] = known->labelling.order[j];
        Planes own(step), other(*known);
        const bool is_copy = own.is_mapped(other, image, moved);
        steps += own.steps + other.steps;
        if (!is_copy) return false;
        step.rule = Rule::copy;
        for (int j : image) step.argument.push_back(known->rows[j]);
        step.links.push_back({0, 0, known});
        step.is_plain = known->is_plain.load();
        return true;
    }

    // Ask this only between turns.
    int64_t size() const {
        int64_t count = 0;
        for (const Shard& shard : shards) count += shard.count;
        return count;
    }

    // Freeing the steps of a long proof is a tenth of the work, so threads share that too.
    void clear() {
        in_ranges(
            SHARDS, 500 * size() / SHARDS,
            [&](size_t first, size_t last) {
                for (size_t k = first; k < last; k++) shards[k].steps = {};
            },
            1);
    }

private:
    static constexpr size_t SHARDS = 256;  // so that two threads seldom want one lock

    struct Shard {
        std::mutex mutex;
        int count = 0;
        ByHash<std::unique_ptr<Step>> steps;
        ByHash<Step*> outlines;  // null once the step has been taken out to be labelled
        ByHash<Step*> shapes;
    };

    Shard& shard_of(uint64_t hash) { return shards[hash % SHARDS]; }

    static void label(Step& step, Steps& steps) {
        Colouring colouring(step);
        step.labelling = colouring.labelling();
        steps += colouring.steps;
    }

    // Label the step that waits with this outline, and return whether there ever was one.
    bool label_offer(uint64_t outline, Steps& steps) {
        Shard& shard = shard_of(outline);
        std::unique_lock<std::mutex> lock(shard.mutex);
        Step** found = shard.outlines.find(outline);
        if (!found) return false;
        Step* known = std::exchange(*found, nullptr);
        lock.unlock();
        if (known) {
            label(*known, steps);
            offer_labelled(*known);
        }
        return true;
    }

    bool offer_labelled(Step& step) {
        Shard& shard = shard_of(step.labelling.shape);
        std::lock_guard<std::mutex> lock(shard.mutex);
        if (shard.shapes.find(step.labelling.shape)) return false;
        shard.shapes.add(step.labelling.shape, &step);
        return true;
    }

    Step* offered(uint64_t shape) {
        Shard& shard = shard_of(shape);
        std::lock_guard<std::mutex> lock(shard.mutex);
        Step** found = shard.shapes.find(shape);
        return found ? *found : nullptr;
    }

    std::array<Shard, SHARDS> shards;
};

// The steps that the root rests on, numbered so that each comes after those that it rests on.
// As a list of numbers, a step is its rule, then its argument, links and symmetries. Each list
// there has its length before it.
class Graph {
public:
    Vec<int> steps, first;  // the links of the root are `first`
    int count = 0;

    Graph() = default;

    explicit Graph(Step& root) {
        for (visit(root); !path.empty();) {
            auto& [step, next] = path.back();
            if (next < step->links.size()) {
                Step& below = *step->links[next++].step;
                ensure(below.length < step->length || step->rule == Rule::copy, "ranks fall");
                ensure(!below.argument.empty(), "each step of a finished proof has its rule");
                if (below.number < 0) visit(below);
                continue;
            }
            if (step != &root) write(*step);
            path.pop_back();
        }
        for (auto link : root.links) first.push_back(link.step->number);
    }

private:
    void visit(Step& step) {
        std::sort(step.links.begin(), step.links.end(), [](auto& a, auto& b) {
            return std::tie(a.facet, a.piece) < std::tie(b.facet, b.piece);
        });
        for (auto link : step.links) __builtin_prefetch(&link.step->links);
        path.emplace_back(&step, 0);
    }

    void write(const Vec<int>& list) {
        steps.push_back(size_of(list));
        steps.insert(steps.end(), list.begin(), list.end());
    }

    void write(Step& step) {
        step.number = count++;
        steps.push_back(int(step.rule));
        write(step.argument);
        steps.push_back(size_of(step.links));
        for (auto link : step.links) steps.push_back(link.step->number);
        steps.push_back(size_of(step.symmetries));
        for (auto& image : step.symmetries) write(image);
    }

    Vec<std::pair<Step*, size_t>> path;
};

}  // namespace tdi
