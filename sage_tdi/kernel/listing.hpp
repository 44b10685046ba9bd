// What the methods that propose vertices share.
#pragma once

#include "rows.hpp"
#include "threads.hpp"

namespace tdi {

// Vectors of one width, in blocks that never move.
class VectorList {
public:
    const int width;

    explicit VectorList(int width) : width(width) {}

    size_t size() const { return count; }
    int32_t* operator[](size_t i) { return blocks[i / BLOCK].data() + i % BLOCK * width; }

    // Make room for more vectors. Whichever thread writes them first pays for their pages.
    void grow(size_t more) {
        while (blocks.size() * BLOCK < count + more) blocks.emplace_back(BLOCK * width);
        count += more;
    }

    void add(const int32_t* vector) {
        grow(1);
        std::copy_n(vector, width, (*this)[count - 1]);
    }

private:
    static constexpr size_t BLOCK = 512;
    Vec<Unset<int32_t>> blocks;
    size_t count = 0;
};

class Listing : public Job {
public:
    VectorList found;

    explicit Listing(int width) : found(width) {}

    void write(int32_t* target, int threads) {
        const IdleThreads idle(threads - 1);
        in_ranges(found.size(), 2 * found.width, [&](size_t first, size_t last) {
            for (size_t i = first; i < last; i++)
                std::copy_n(found[i], found.width, target + i * found.width);
        });
    }
};

// What a search through a tree has found, and what that has cost.
struct TreeSearch {
    Vec<int32_t> found;  // one vector after the other
    Steps steps = 0;
};

// Shares a TreeSearch among threads. Its `step()` does a little, and returns whether there was
// anything to do. Its `branch_to_give()` is the highest level with branches left, or -1; a copy
// that has been told to `take_over` that level searches those, and the search then does `give_up`.
template <class Search>
class TreeListing : public Listing {
public:
    TreeListing(int width, Search search) : Listing(width) {
        tasks.add(std::make_unique<Task>(*this, std::move(search)));
    }

    bool advance(Steps allowed, int threads) override { return tasks.take_turn(allowed, threads); }
    Steps steps() const override { return tasks.steps(); }

private:
    struct Task : Search, OnAccount {
        TreeListing& listing;
        Steps last_split;

        Task(TreeListing& listing, Search search)
            : Search(std::move(search)), listing(listing), last_split(this->steps) {}

        bool advance() {
            bool has_more = true;
            for (const Steps stop = this->steps + threshold::BURST_OF_LISTING;
                 has_more && this->steps < stop;)
                has_more = this->step();
            std::lock_guard<std::mutex> lock(listing.mutex);
            for (size_t k = 0; k < this->found.size(); k += listing.found.width)
                listing.found.add(&this->found[k]);
            this->found.clear();
            return has_more;
        }

        std::unique_ptr<Task> split() {
            const int level = this->branch_to_give();
            if (level < 0 || this->steps - last_split < threshold::SHARED_WORK) return nullptr;
            last_split = this->steps;
            auto other = std::make_unique<Task>(listing, *this);
            other->take_over(level);
            this->give_up(level);
            return other;
        }
    };

    std::mutex mutex;
    TaskList<Task> tasks;
};

}  // namespace tdi
