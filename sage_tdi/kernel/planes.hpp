// The heights of a part in binary, so that a map of its rows is tested on 64 heights at a time.
#pragma once

#include "parts.hpp"

namespace tdi {

// Plane p of a form is the set of the rows whose heights have the binary digit p.
class Planes {
public:
    Steps steps = 0;

    explicit Planes(const Part& part)
        : part(part), W(part.W), depth(part.table.digits), words(size_t(part.m) * depth * W) {
        steps += in_ranges(part.m, 10 + part.n, [&](size_t first, size_t last) {
            for (size_t i = first; i < last; i++) write_form(i);
        });
    }

    // Whether `image` takes our heights to those of `other`. `moved` gets the map of the forms.
    bool is_mapped(const Planes& other, const Vec<int>& image, Vec<int>& moved) {
        if (part.n != other.part.n || part.m != other.part.m) return false;
        moved.resize(part.m);
        std::atomic<bool> holds{true};
        steps += in_ranges(part.m, 60 + 6 * depth * W, [&](size_t first, size_t last) {
            Vec<Word> columns(64 * W), images(64 * depth * W), support(W);
            for (size_t block = first; block < last && holds; block += 64) {
                const int size = std::min<size_t>(64, last - block);
                for (int p = 0; p < depth; p++) permute(block, size, p, image, columns, images);
                for (int k = 0; k < size; k++)
                    if ((moved[block + k] = other.find(&images[k * depth * W], support)) < 0)
                        holds = false;
            }
        });
        return holds;
    }

private:
    const Word* form(size_t i) const { return words.data() + i * depth * W; }

    void write_form(size_t i) {
        Word* planes = words.data() + i * depth * W;
        std::copy_n(part.one(i), W, planes);
        std::fill_n(planes + W, (depth - 1) * W, 0);
        for (int w = 0; w < W; w++)
            for (Word high = part.support(i)[w] & ~part.one(i)[w]; high;) {
                const int j = lowest(high);
                const Word height = part.height(i, 64 * w + j);
                for (int p = 0; p < depth; p++) planes[p * W + w] |= (height >> p & 1) << j;
                high = without_lowest(high);
            }
    }

    // Write plane p of the images of up to 64 forms. Transposed, each row is one word to move.
    void permute(size_t first, int size, int p, const Vec<int>& image, Vec<Word>& columns,
                 Vec<Word>& images) const {
        std::fill(columns.begin() + part.n, columns.end(), 0);
        for (int w = 0; w < W; w++) {
            Word square[64] = {};
            for (int k = 0; k < size; k++) square[k] = form(first + k)[p * W + w];
            transpose(square);
            for (int j = 64 * w; j < std::min(64 * w + 64, part.n); j++)
                columns[image[j]] = square[j % 64];
        }
        for (int w = 0; w < W; w++) {
            transpose(&columns[64 * w]);
            for (int k = 0; k < size; k++) images[(k * depth + p) * W + w] = columns[64 * w + k];
        }
    }

    // Return the form with these planes, or -1.
    int find(const Word* planes, Vec<Word>& support) const {
        std::copy_n(planes, W, support.begin());
        for (int p = 1; p < depth; p++)
            for (int w = 0; w < W; w++) support[w] |= planes[p * W + w];
        const int i = part.find(support.data());
        return i >= 0 && !compare(form(i), planes, depth * W) ? i : -1;
    }

    const Part& part;
    const int W, depth;
    Unset<Word> words;
};

}  // namespace tdi
