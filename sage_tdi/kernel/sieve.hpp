// Questions about a long list of sets, answered for a chunk of 256 sets at a time.
#pragma once

#include "bits.hpp"
#include "hashing.hpp"
#include "threads.hpp"

namespace tdi {

constexpr int CHUNK_WORDS = 4, CHUNK_SETS = 64 * CHUNK_WORDS;
// `auto` would forget the alignment of this type.
typedef Word Chunk __attribute__((vector_size(8 * CHUNK_WORDS), aligned(8), may_alias));

// So many elements are applied between two tests of whether a chunk has anything left.
constexpr int BURST = 8;

// The heads of so many chunks are looked at together first.
constexpr size_t CHUNKS_IN_BAND = 16;

// Clear from `alive` the sets that hold all the elements, whose head is given. See `Columns`.
VECTORISED Steps strike_supersets(Word* alive, const Word* columns, const Word* heads, int chunks,
                                  int n, const int* elements, int size, Word head) noexcept {
    Steps steps = 15 + chunks / 4;
    Chunk* left = reinterpret_cast<Chunk*>(alive);
    for (size_t k = 0; k < size_t(chunks); k++) {
        if (k % CHUNKS_IN_BAND == 0 && head & ~heads[chunks + k / CHUNKS_IN_BAND]) {
            k += CHUNKS_IN_BAND - 1;
            continue;
        }
        if (head & ~heads[k]) continue;
        const Chunk* column = reinterpret_cast<const Chunk*>(columns) + k * n;
        Chunk hit = left[k];
        int t = 0;
        while (t < size && (hit[0] | hit[1] | hit[2] | hit[3]))
            for (int stop = std::min(size, t + BURST); t < stop; t++) hit &= column[elements[t]];
        left[k] ^= hit;
        steps += 2 + t / 2;
    }
    return steps;
}

// Return the first chunk from `k` on with a set that holds none of the elements, or else `chunks`.
// Those sets of the chunk go to `found`.
VECTORISED int find_disjoint(const Word* columns, int k, int chunks, int n, const int* elements,
                             int size, Word* found) noexcept {
    const Chunk* column = reinterpret_cast<const Chunk*>(columns) + size_t(k) * n;
    for (; k < chunks; k++, column += n) {
        Chunk hit = {};
        bool is_full = false;
        for (int t = 0; t < size && !is_full;) {
            for (int stop = std::min(size, t + BURST); t < stop; t++) hit |= column[elements[t]];
            is_full = !~(hit[0] & hit[1] & hit[2] & hit[3]);
        }
        if (!is_full) {
            *reinterpret_cast<Chunk*>(found) = ~hit;
            break;
        }
    }
    return k;
}

// Transpose 64 by 64 bits, by swapping ever smaller corners.
VECTORISED void transpose(Word* square) noexcept {
    Word low = 0xFFFFFFFF;
#pragma GCC unroll 6
    for (int half = 32; half; half /= 2, low ^= low << half)
        for (int start = 0; start < 64; start += 2 * half)
            for (int k = start; k < start + half; k++) {
                Word swapped = ((square[k] >> half) ^ square[k + half]) & low;
                square[k] ^= swapped << half;
                square[k + half] ^= swapped;
            }
}

// A list of m sets of n elements, transposed: for each chunk and element, which sets hold it.
//
// The *head* of a set is its part among the last 64 elements. In a sorted list the sets of a chunk
// have nearly the same head, so that the union of their heads rules most chunks out at a glance.
struct Columns {
    const Word* sets = nullptr;  // the list itself, which must stay in place
    int m = 0, n = 0, W = 1, chunks = 0;
    Unset<Word> bits;
    Vec<Word> heads;  // the union for each chunk, and then for each band of chunks
    Vec<Word> grades;
    static constexpr int GRADES = 3;

    const Word* set(size_t i) const { return sets + i * W; }

    Steps load(const Word* list, int count, int elements) {
        sets = list;
        m = count;
        n = elements;
        W = words_for(n);
        chunks = (m + CHUNK_SETS - 1) / CHUNK_SETS;
        grades.clear();
        bits.resize(size_t(chunks) * CHUNK_WORDS * n);
        heads.assign(chunks + chunks / CHUNKS_IN_BAND + 1, 0);
        return in_ranges(
            chunks, 600 * W,
            [&](size_t first, size_t last) {
                for (size_t block = CHUNK_WORDS * first; block < CHUNK_WORDS * last; block++)
                    load_block(block);
            },
            CHUNKS_IN_BAND);
    }

    Word head_of(const Word* set) const {
        if (W == 1 || n % 64 == 0) return set[W - 1];
        return set[W - 1] << (64 - n % 64) | set[W - 2] >> n % 64;
    }

    // Sort the elements into GRADES sets, from those in fewest sets to those in most.
    void grade() {
        grades.clear();
        if (chunks < threshold::CHUNKS_FOR_RARITY) return;
        Vec<std::pair<int, int>> sorted;
        for (int j = 0; j < n; j++) sorted.emplace_back(frequency(j), j);
        std::sort(sorted.begin(), sorted.end());
        grades.resize(size_t(GRADES) * W);
        for (size_t k = 0; k < size_t(n); k++) put(&grades[k * GRADES / n * W], sorted[k].second);
    }

    // List the elements of set i in the mask, the rare ones first if they are graded.
    int elements_of(int i, const Word* mask, int* elements) const {
        int size = 0;
        for (int grade = 0; grade < (grades.empty() ? 1 : GRADES); grade++)
            for (int w = 0; w < W; w++) {
                Word left =
                    set(i)[w] & mask[w] & (grades.empty() ? ~Word(0) : grades[grade * W + w]);
                for (; left; left = without_lowest(left)) elements[size++] = 64 * w + lowest(left);
            }
        return size;
    }

    // Return the number of sets that hold an element.
    int frequency(int j) const {
        int count = 0;
        for (size_t chunk = 0; chunk < size_t(chunks); chunk++)
            count += cardinality(&bits[(chunk * n + j) * CHUNK_WORDS], CHUNK_WORDS);
        return count;
    }

private:
    void load_block(size_t block) {
        const int size = std::clamp(m - 64 * int(block), 0, 64);
        const size_t chunk = block / CHUNK_WORDS;
        Word* column = bits.data() + chunk * CHUNK_WORDS * n + block % CHUNK_WORDS;
        Word head = 0;
        for (int k = 0; k < size; k++) head |= head_of(set(64 * block + k));
        heads[chunk] |= head;
        heads[chunks + chunk / CHUNKS_IN_BAND] |= head;
        for (int w = 0; w < W; w++) {
            Word square[64] = {};
            for (int k = 0; k < size; k++) square[k] = set(64 * block + k)[w];
            if (size) transpose(square);
            for (int k = 0; k < std::min(64, n - 64 * w); k++)
                column[CHUNK_WORDS * (64 * w + k)] = square[k];
        }
    }
};

// Finds the sets of a list that are not empty and minimal within a mask. It takes them by size,
// and lets each strike out its supersets.
class Sieve {
public:
    // Keep sets of at most `most` elements. Of equal ones, prefer one whose set in `favoured`
    // meets the mask. Sets that are close in the list tend to leave little of each other, so
    // those about the set `near` strike first, and most of a long list is never looked at.
    Steps run(const Columns& list, const Word* favoured, const Word* mask, int most, int near,
              Vec<int>& kept) {
        alive.resize(CHUNK_WORDS * list.chunks);
        for (int w = 0; w < size_of(alive); w++) alive[w] = all_below(list.m, w);
        spent.assign(alive.size(), 0);
        if (size_of(following) < list.m) following.resize(list.m);
        if (size_of(elements) <= list.n) {
            elements.resize(list.n + 1);
            first.assign(2 * list.n + 2, -1);
        }
        Steps steps = 0;
        for (int width = 1; near >= 0 && 4 * width <= list.chunks; width *= 8) {
            int start = std::clamp(near / CHUNK_SETS - width / 2, 0, list.chunks - width);
            steps += sift(list, start, start + width, favoured, mask, most, kept);
            for (int i : kept) {
                put(alive.data(), i);
                put(spent.data(), i);
            }
        }
        return steps + sift(list, 0, list.chunks, favoured, mask, most, kept);
    }

private:
    // Keep the minimal sets of some chunks, and strike their supersets out of all.
    Steps sift(const Columns& list, int start, int stop, const Word* favoured, const Word* mask,
               int most, Vec<int>& kept) {
        const int W = list.W;
        int top = 0, *heads = first.data(), *links = following.data();
        Steps steps = 50;
        for (int block = CHUNK_WORDS * start; block < CHUNK_WORDS * stop; block++)
            for (Word bits = alive[block]; bits; bits = without_lowest(bits)) {
                size_t i = 64 * block + lowest(bits);
                int size = common(list.sets + i * W, mask, W);
                // The keys 0 and 1 collect the sets that are empty or too large.
                int key = size <= most ? 2 * size : 0;
                if (favoured) key += !meets(favoured + i * W, mask, W);
                links[i] = std::exchange(heads[key], i);
                top = std::max(top, key);
                steps += 2 + W;
            }
        kept.clear();
        for (int key = 0; key <= top; key++) {
            const int earlier = size_of(kept);
            const bool is_shared =
                list.chunks >= threshold::CHUNKS_FOR_THREADS && IdleThreads::count();
            for (int i = std::exchange(heads[key], -1); i >= 0; i = links[i]) {
                if (!has(alive.data(), i)) continue;
                flip(alive.data(), i);
                if (key < 2) continue;
                kept.push_back(i);
                if (!is_shared) steps += strike(list, i, mask, alive, elements);
            }
            if (is_shared) steps += strike_together(list, mask, earlier, kept);
        }
        return steps;
    }

    Steps strike(const Columns& list, int i, const Word* mask, Vec<Word>& left,
                 Vec<int>& listed) const {
        if (has(spent.data(), i)) return 0;
        const int size = list.elements_of(i, mask, listed.data());
        return strike_supersets(left.data(), list.bits.data(), list.heads.data(), list.chunks,
                                list.n, listed.data(), size,
                                list.head_of(list.set(i)) & list.head_of(mask));
    }

    // The sets that were kept from `earlier` on have one size, so none holds another unless they
    // are equal. Keep the first of each, and let them strike in any order.
    Steps strike_together(const Columns& list, const Word* mask, int earlier, Vec<int>& kept) {
        ByHash<int> traces;
        auto is_repeated = [&](int i) {
            uint64_t key = 0;
            for (int w = 0; w < list.W; w++) key = mixed(mixed(key + (list.set(i)[w] & mask[w])));
            auto is_equal = [&](int k) { return agree(list.set(i), list.set(k), mask, list.W); };
            if (traces.find(key, is_equal)) return true;
            traces.add(key, i);
            return false;
        };
        int count = earlier;
        for (int k = earlier; k < size_of(kept); k++)
            if (!is_repeated(kept[k])) kept[count++] = kept[k];
        kept.resize(count);
        std::mutex mutex;
        Steps steps = 0;
        in_ranges(
            count - earlier, 2 * list.chunks,
            [&](size_t first, size_t last) {
                if (first == last) return;
                std::unique_lock<std::mutex> lock(mutex);
                Vec<Word> left = alive;
                lock.unlock();
                Vec<int> listed(list.n + 1);
                Steps own = 0;
                for (size_t k = first; k < last; k++)
                    own += strike(list, kept[earlier + k], mask, left, listed);
                lock.lock();
                for (size_t w = 0; w < left.size(); w++) alive[w] &= left[w];
                steps += own;
            },
            1);
        return steps;
    }

    Vec<Word> alive, spent;     // a spent set has struck already
    Vec<int> first, following;  // a linked list of the sets for each key
    Vec<int> elements;
};

}  // namespace tdi
