// Products of integer matrices, in 32 bits.
#pragma once

#include "threads.hpp"

namespace tdi {

// Write the combination of the rows of a matrix with these factors, of which most are often zero.
// The caller makes sure that every sum fits.
VECTORISED void combine(const int32_t* factors, Matrix rows, int32_t* __restrict sum) noexcept {
    const int width = rows.width;
    std::fill_n(sum, width, 0);
    for (int i = 0; i < rows.height; i++) {
        const int32_t factor = factors[i], *row = rows[i];
        if (!factor) continue;
        for (int j = 0; j < width; j++) sum[j] += factor * row[j];
    }
}

VECTORISED int64_t sum_of_sizes(const int32_t* entries, size_t count) noexcept {
    int64_t sum = 0;
    for (size_t k = 0; k < count; k++) sum += std::abs(int64_t(entries[k]));
    return sum;
}

// A matrix by which many vectors are multiplied.
class Multiplier {
public:
    explicit Multiplier(Matrix matrix) : matrix(matrix) {
        for (const int32_t* entry = matrix[0]; entry != matrix[matrix.height]; entry++)
            largest = std::max(largest, std::abs(int64_t(*entry)));
    }

    void apply(const int32_t* vector, int32_t* image) const {
        guard(std::min(sum_of_sizes(vector, matrix.height), ENTRY_BOUND) * largest,
              "an entry of a product");
        combine(vector, matrix, image);
    }

    Steps cost() const { return Steps(matrix.height) * (2 + matrix.width / 16); }

private:
    Matrix matrix;
    int64_t largest = 0;
};

inline void multiply(Matrix left, Matrix right, int32_t* product, int threads) {
    ensure(left.width == right.height, "the factors fit together");
    const Multiplier multiplier(right);
    const IdleThreads idle(threads - 1);
    in_ranges(left.height, multiplier.cost(), [&](size_t first, size_t last) {
        for (size_t i = first; i < last; i++) multiplier.apply(left[i], product + i * right.width);
    });
}

}  // namespace tdi
