// The thresholds of the kernel. None of them can change a verdict.
#pragma once

#include "base.hpp"

namespace tdi::threshold {

// Starting a thread or handing it a task costs some 50,000 steps, so less work is not shared.
constexpr Steps SHARED_WORK = 400'000;

// One method lets another that it runs take at most so many steps without a pause.
constexpr Steps LONGEST_BURST = 16 * SHARED_WORK;

// A shared loop is cut into so many ranges for each thread, which evens out their speeds.
constexpr size_t RANGES_FOR_THREAD = 8;

// A search for points or facets looks at what other threads need after so many steps.
constexpr Steps BURST_OF_LISTING = 20'000;

// The facets that are moved by all symmetries before the new ones among the images are listed.
constexpr size_t MOVED_AT_ONCE = 1 << 14;

// With fewer facets for each word of a support, looking at each is quicker than transposing their
// supports.
constexpr int FACETS_BY_COLUMNS = 48;

// From so many chunks of sets on, it pays to test the rare elements of a set first.
constexpr int CHUNKS_FOR_RARITY = 3;

// From so many chunks on, the sets of one size are worth handing to idle threads.
constexpr int CHUNKS_FOR_THREADS = 32;

// The points of parallelepipeds that one task remembers. They recur mostly close together.
constexpr size_t REMEMBERED_POINTS = 1 << 19;

// The faces that one pyramid of a pull remembers, which bounds it to some tens of megabytes.
constexpr size_t REMEMBERED_FACES = 100'000;

// Labelling a part takes about this many steps for each positive height. So copies and
// symmetries are sought only for parts whose proof is longer than that.
constexpr Steps LABELLING = 100;

// With fewer opposite facets a symmetry seldom saves what it costs to find.
constexpr int FACETS_FOR_SYMMETRY = 8;

// With so many forms to a row, a sample of the forms is first asked for the symmetries.
constexpr int FORMS_FOR_SAMPLE = 8;

// A part is placed only if pulling it looks this many times longer.
constexpr Steps GAIN_OF_PLACING = 4;

// The first facet can be far dearer than the others, so a placing may cost only this many of it.
constexpr Steps RISK_OF_PLACING = 16;

// A placing of more steps than this is tried only once the whole proof has taken several times
// more.
constexpr Steps LIGHT_PLACING = 1 << 26;

// A part that is pulled in fewer steps is never placed, so small proofs can be followed by hand.
constexpr Steps READABLE_PROOF = 1 << 20;

// Placings of parts that were given up may take one in so many of all steps.
constexpr Steps SHARE_OF_FAILED_PLACINGS = 16;

// A Gröbner basis gives one more turn at once for so many members, up to a limit. More at once
// keep threads busy, but each then lacks what the others find.
constexpr int MEMBERS_FOR_TURN = 32, MOST_TURNS = 64;

// The neighbours of a ray get this many steps at first, and four times more in each round.
constexpr Steps FIRST_NEIGHBOURHOOD = 1 << 16;

// The search for the symmetries of a matrix ends after this, with those that it has.
constexpr Steps SYMMETRIES_OF_MATRIX = 1 << 26;

}  // namespace tdi::threshold
