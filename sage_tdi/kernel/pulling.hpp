// The pulling proof of docs/pulling.md, as tasks that can pause and be split.
// decide/general/pulling/recursion.py is the same search, less Copy, Symmetry and Place.
#pragma once

#include "lattices.hpp"
#include "placing.hpp"
#include "pyramids.hpp"
#include "steps.hpp"

namespace tdi {

// Where the proof stopped. See `Stuck` in recursion.py.
struct Obstacle {
    Vec<int> chain, rows;
    int form = -1;
    Vec<Share> witness;
};

class Pulling : public Job {
public:
    struct Options {
        bool are_extreme = false;  // each form should be a facet, so none is dropped at first
        bool uses_symmetry = true, uses_placing = true;
        bool is_shared = true;  // else one thread works, whatever the caller offers
    };

    Step root;       // all rows and forms; its links are those of the first face
    Vec<int> forms;  // those that the first face keeps
    Obstacle obstacle;
    bool is_stuck = false;
    Vec<Vec<int>> untested;  // faces that must be saturated, whose numbers are too large to tell

    // `vectors` has no entries if they are too large. `lines` are the rows that are equations.
    Pulling(Matrix heights, Matrix vectors, Vec<int> lines, int rank, Options options)
        : heights(heights),
          vectors(vectors),
          lines(std::move(lines)),
          rank(rank),
          options(options) {
        try {
            if (vectors.entries && options.uses_placing) rows = std::make_unique<Rows>(vectors);
        } catch (const Overflow&) {
            // No part is placed.
        }
        tasks.add(std::make_unique<Task>(*this));
    }

    // Return whether the search is over, proved or stuck.
    bool advance(Steps allowed, int threads) override {
        return is_stuck || tasks.take_turn(allowed, options.is_shared ? threads : 1) || is_stuck;
    }

    // The table counts, so that a large one has long turns and all threads from the start.
    Steps steps() const override { return tasks.steps() + Steps(heights.height) * heights.width; }
    int64_t parts() const { return table.size(); }

    // Return the finished proof, and keep nothing of it.
    Graph graph(int threads) {
        Graph result(root);
        root.links.clear();
        const IdleThreads idle(threads - 1);
        table.clear();
        return result;
    }

private:
    enum class Phase { first_face, next_facet, next_piece, pyramid, placing };

    // A part that is being pulled, and the opposite facet at hand.
    struct Frame {
        Step* step = nullptr;
        Survey survey;
        Vec<int> opposite;  // by falling height
        int next = 0, end = 0;
        bool is_shared = false;   // another task has some of its facets, or of those below
        bool is_settled = false;  // its rule and its symmetries will not change
        Steps started = 0;
        Vec<Step::Link> links;
        Phase phase = Phase::next_facet;
        Face face;
        int piece = 0;  // the next one
        bool is_face_plain = true;

        int base() const { return opposite[next - 1]; }
    };

    // What a frame can work out again, and so does not hand to another task.
    struct Tools {
        Columns columns;
        std::unique_ptr<Pyramids> pyramids;
    };

    // A depth-first search with a stack of its own. The frames below `floor` only tell the way.
    class Task : public OnAccount {
    public:
        Steps steps = 0;

        explicit Task(Pulling& search) : search(search), frames(1), tools(1) {
            frames[0].step = &search.root;
            frames[0].phase = Phase::first_face;
        }

        bool advance() {
            Frame& frame = frames[depth];
            switch (frame.phase) {
                case Phase::first_face: open_first_face(frame); break;
                case Phase::next_facet: next_facet(frame); break;
                case Phase::next_piece: next_piece(frame); break;
                case Phase::pyramid: test_pyramid(frame); break;
                case Phase::placing: place(frame); break;
            }
            return depth >= floor;
        }

        // Give away half of the facets that wait in the highest part that is worth it.
        std::unique_ptr<Task> split() {
            for (int level = floor; level <= depth; level++) {
                Frame& frame = frames[level];
                if (effort(frame) < threshold::SHARED_WORK) break;
                const int given = (frame.end - frame.next + (level < depth)) / 2;
                if (!frame.is_settled || !given) continue;
                auto other = std::make_unique<Task>(search);
                for (int k = 0; k <= level; k++) frames[k].is_shared = true;
                other->frames.assign(frames.begin(), frames.begin() + level + 1);
                other->tools.resize(level + 1);
                other->floor = other->depth = level;
                other->is_guest = true;
                Frame& taken = other->frames.back();
                taken.next = frame.end -= given;
                taken.started = 0;
                taken.links.clear();
                taken.phase = Phase::next_facet;
                const Part& part = *frame.step;
                other->tools.back().columns.load(part.support(0), part.m, part.n);
                other->tools.back().columns.grade();
                return other;
            }
            return nullptr;
        }

    private:
        Steps effort(const Frame& frame) const { return steps - frame.started; }

        // About what it costs to label a part.
        static Steps labelling(const Frame& frame) {
            return threshold::LABELLING * (frame.survey.size + 8 * frame.step->n);
        }

        void open_first_face(Frame& frame) {
            Part& whole = search.root;
            whole = Part::whole(search.heights);
            whole.length = search.rank + 1;  // as if the first face were a facet
            Face& face = frame.face;
            for (int w = 0; w < whole.W; w++) face.rows.push_back(all_below(whole.n, w));
            for (int j : search.lines) flip(face.rows.data(), j);
            if (search.options.are_extreme) {
                face.kept = first_integers(whole.m);
            } else {
                steps += tools[0].columns.load(whole.support(0), whole.m, whole.n);
                tools[0].columns.grade();
                drop(frame, -1);
            }
            search.forms = face.kept;
            std::sort(search.forms.begin(), search.forms.end());
            open_face(frame);
        }

        void next_facet(Frame& frame) {
            if (frame.next == frame.end) return finish(frame);
            if (frame.next == 1 && !frame.is_settled) return settle(frame);
            const Part& part = *frame.step;
            const int base = frame.opposite[frame.next++];
            frame.face.rows.resize(part.W);
            complement(part.support(base), part.n, part.W, frame.face.rows.data());
            drop(frame, base);
            open_face(frame);
        }

        // A facet of a face of rank r holds at least r - 1 rows.
        void drop(Frame& frame, int near) {
            const Part& part = *frame.step;
            const Word* rows = frame.face.rows.data();
            const int most = cardinality(rows, part.W) - (part.length - 2);
            steps +=
                sieve.run(tools[depth].columns, part.one(0), rows, most, near, frame.face.kept);
        }

        void open_face(Frame& frame) {
            const Part& part = *frame.step;
            frame.is_face_plain = true;
            for (int i : frame.face.kept) {
                const int by = part.divisor(i, frame.face.rows.data());
                if (!by) return stick(frame, i, {});
                frame.is_face_plain &= by == 1;
            }
            if (!frame.face.split(part, part.length - 1, loose)) return stick(frame, -1, {});
            frame.piece = 0;
            frame.phase = Phase::next_piece;
        }

        void next_piece(Frame& frame) {
            if (frame.piece == frame.face.count) return close_face(frame);
            const Face::Piece& piece = frame.face.pieces[frame.piece++];
            auto [step, is_new] = search.table.step_of(*frame.step, piece, draft);
            steps += 200 + 40 * piece.forms.size();
            frame.links.push_back({frame.next, frame.piece, step});
            if (is_new)
                begin(*step);
            else
                frame.is_face_plain &= step->is_plain.load(std::memory_order_relaxed);
        }

        void close_face(Frame& frame) {
            Step& step = *frame.step;
            if (!frame.is_face_plain && !is_saturated(step.named(frame.face.rows.data())))
                return stick(frame, -1, {});
            frame.phase = Phase::next_facet;
            if (!depth) return;
            if (has(step.one(frame.base()), frame.survey.apex)) {
                if (frame.is_face_plain) step.is_plain.store(true, std::memory_order_relaxed);
                return;
            }
            auto& pyramids = tools[depth].pyramids;
            if (!pyramids) pyramids = std::make_unique<Pyramids>(step);
            pyramids->start(frame.survey.apex, frame.base());
            frame.phase = Phase::pyramid;
        }

        void test_pyramid(Frame& frame) {
            Pyramids& pyramids = *tools[depth].pyramids;
            if (pyramids.advance(steps)) return;
            frame.phase = Phase::next_facet;
            if (!pyramids.witness.empty()) stick(frame, -1, pyramids.witness);
        }

        // Start on a new part: copy an isomorphic one, or list the facets opposite its apex.
        void begin(Step& step) {
            if (++depth == size_of(frames)) {
                frames.emplace_back();
                tools.emplace_back();
            }
            Frame& frame = frames[depth];
            frame.step = &step;
            frame.started = steps;
            frame.is_shared = frame.is_settled = false;
            frame.phase = Phase::next_facet;
            frame.next = frame.end = 0;
            frame.opposite.clear();
            steps += tools[depth].columns.load(step.support(0), step.m, step.n);
            frame.survey = Survey(step, tools[depth].columns);
            if (search.table.find_copy(step, frame.survey.outline, steps)) return;
            const int apex = frame.survey.apex;
            step.argument.assign(1, step.rows[apex]);
            bool is_low = true;
            for (int i = 0; i < step.m; i++)
                if (has(step.support(i), apex)) {
                    frame.opposite.push_back(i);
                    is_low &= has(step.one(i), apex);
                }
            if (!is_low)
                std::sort(frame.opposite.begin(), frame.opposite.end(), [&](int i, int k) {
                    return std::pair(-step.height(i, apex), i) <
                           std::pair(-step.height(k, apex), k);
                });
            frame.end = size_of(frame.opposite);
            if (frame.end > 1) tools[depth].columns.grade();
        }

        // The first facet has shown what the others may cost. Look for a shorter way.
        void settle(Frame& frame) {
            if (search.options.uses_symmetry && frame.end >= threshold::FACETS_FOR_SYMMETRY)
                keep_one_of_each_orbit(frame, effort(frame) * (frame.end - 1));
            frame.is_settled = !begin_placing(frame, effort(frame) * (frame.end - 1));
        }

        // Whether the rows fall into few kinds by the number of their forms.
        bool looks_regular(const Part& part) {
            loose.clear();
            for (int j = 0; j < part.n; j++) loose.push_back(tools[depth].columns.frequency(j));
            std::sort(loose.begin(), loose.end());
            return 3 * (std::unique(loose.begin(), loose.end()) - loose.begin()) <= part.n;
        }

        // Seek symmetries, with a quarter of the steps that they might save.
        void keep_one_of_each_orbit(Frame& frame, Steps left) {
            Step& step = *frame.step;
            auto is_worth = [&](Steps cost) {
                return left > 100 * cost || (left > cost && looks_regular(step));
            };
            const bool has_sample = step.m > threshold::FORMS_FOR_SAMPLE * step.n;
            if (!is_worth(labelling(frame) / (has_sample ? step.m / step.n : 1))) return;
            FormOrbits orbits(step);
            auto extend = [&](const Vec<int>& shown) {
                return orbits.extend(step, frame.survey.apex, frame.opposite, shown, left / 4);
            };
            if (!has_sample || (!extend(rare_forms(step)) && is_worth(labelling(frame))))
                extend(first_integers(step.m));
            steps += orbits.steps;
            step.symmetries = std::move(orbits.symmetries);
            auto is_repeated = [&](int i) { return orbits.classes.least(i) != i; };
            auto& list = frame.opposite;
            list.erase(std::remove_if(list.begin(), list.end(), is_repeated), list.end());
            frame.end = size_of(list);
        }

        // Place the part instead, if it has so few facets that this looks much quicker.
        bool begin_placing(Frame& frame, Steps left) {
            if (!search.rows || left < threshold::READABLE_PROOF) return false;
            const Step& step = *frame.step;
            const double m = step.m, d = search.vectors.width;
            const double likely = step.n * m * (m * step.W / 32 + d) + 20 * d * d;
            if (likely * threshold::GAIN_OF_PLACING > left) return false;
            if (likely > threshold::RISK_OF_PLACING * effort(frame)) return false;
            const Steps total = search.tasks.steps() + effort(frame);
            if (likely > std::max(threshold::LIGHT_PLACING, total / threshold::GAIN_OF_PLACING))
                return false;
            if (search.wasted > total / threshold::SHARE_OF_FAILED_PLACINGS) return false;
            Vec<int> order = search.lines;
            order.insert(order.end(), step.rows.begin(), step.rows.end());
            std::stable_sort(order.begin() + search.lines.size(), order.end(), [&](int i, int j) {
                return search.rows->is_lexicographically_less(i, j);
            });
            placing = std::make_unique<Placing>(*search.rows, std::move(order), Choice::in_order);
            placing_allowed = 2 * likely;
            frame.phase = Phase::placing;
            return true;
        }

        void place(Frame& frame) {
            const Steps before = placing->steps();
            bool is_over = false, is_hopeless = false;
            try {
                const Steps burst = std::max(threshold::SHARED_WORK, before / 16);
                is_over = placing->advance(std::min(burst, threshold::LONGEST_BURST),
                                           1 + IdleThreads::count());
            } catch (const Overflow&) {
                is_hopeless = true;
            }
            steps += placing->steps() - before;
            if (!is_over && !is_hopeless && placing->steps() < placing_allowed) return;
            Step& step = *frame.step;
            if (is_over && placing->witness().empty() && has_same_facets(step, placing->hull)) {
                step.rule = Rule::place;
                step.argument.clear();
                for (int j : placing->order())
                    if (!std::binary_search(search.lines.begin(), search.lines.end(), j))
                        step.argument.push_back(j);
                step.symmetries.clear();
                frame.links.clear();
                frame.next = frame.end;
            } else {
                search.wasted += placing->steps();
            }
            placing.reset();
            frame.is_settled = true;
            frame.phase = Phase::next_facet;
        }

        bool has_same_facets(const Part& part, const Hull& hull) const {
            if (hull.count != part.m || hull.rank != part.length + search.rank_of_lines())
                return false;
            Vec<Word> support;
            for (int i = 0; i < hull.count; i++) {
                support.assign(part.W, 0);
                for (int j = 0; j < part.n; j++)
                    if (hull.height(i, part.rows[j])) put(support.data(), j);
                if (part.find(support.data()) < 0) return false;
            }
            return true;
        }

        // Leave a part. If other tasks are still at it, they find any obstacle there.
        void finish(Frame& frame) {
            Step& step = *frame.step;
            const bool is_own = depth > floor || !is_guest;
            {
                std::unique_lock<std::mutex> lock(search.mutex, std::defer_lock);
                if (frame.is_shared) lock.lock();
                step.links.insert(step.links.end(), frame.links.begin(), frame.links.end());
            }
            frame.links.clear();
            tools[depth].pyramids.reset();
            if (--depth < 0 || !is_own) return;
            frames[depth].is_face_plain &= step.is_plain.load(std::memory_order_relaxed);
            const bool is_worth_copying = search.options.uses_symmetry && step.rule != Rule::copy &&
                                          effort(frame) > labelling(frame);
            if (is_worth_copying && search.table.offer(step, frame.survey.outline)) return;
            if (!frame.is_shared) step.shed_heights();
        }

        bool is_saturated(Vec<int> chosen) {
            chosen.insert(chosen.end(), search.lines.begin(), search.lines.end());
            try {
                if (!search.vectors.entries) throw Overflow();
                Elimination lattice(search.vectors.width);
                for (int j : chosen) lattice.add(search.vectors[j]);
                const bool answer = lattice.is_saturated();
                steps += lattice.steps;
                return answer;
            } catch (const Overflow&) {
                std::lock_guard<std::mutex> lock(search.mutex);
                search.untested.push_back(std::move(chosen));
                return true;
            }
        }

        // Report the face at hand, with a chain down to it, through it and its faulty form, and
        // through the pieces that were passed by.
        void stick(Frame& frame, int faulty, Vec<Share> witness) {
            Obstacle found{{}, frame.step->named(frame.face.rows.data()), -1, std::move(witness)};
            for (int k = 1; k <= depth; k++)
                found.chain.push_back(frames[k].step->forms[frames[k].base()]);
            if (faulty >= 0) found.chain.push_back(found.form = frame.step->forms[faulty]);
            for (int k = depth; k >= 0; k--) {
                const Part& part = *frames[k].step;
                const Face& face = frames[k].face;
                const Word* covered = k < depth     ? face.pieces[frames[k].piece - 1].rows.data()
                                      : faulty >= 0 ? part.support(faulty)
                                                    : nullptr;
                Vec<Word> rest = face.rows;
                for (int w = 0; covered && w < part.W; w++) rest[w] &= ~covered[w];
                for (int i : part.chain(rest, face.kept)) found.chain.push_back(i);
            }
            depth = -1;
            std::lock_guard<std::mutex> lock(search.mutex);
            if (!std::exchange(search.is_stuck, true)) search.obstacle = std::move(found);
            search.tasks.halt();
        }

        Pulling& search;
        Vec<Frame> frames;
        Vec<Tools> tools;
        int floor = 0, depth = 0;
        bool is_guest = false;  // the part at `floor` is another task's
        Sieve sieve;
        Draft draft;
        Vec<int> loose;
        std::unique_ptr<Placing> placing;
        Steps placing_allowed = 0;
    };

    int rank_of_lines() const {
        Elimination lattice(vectors.width);
        for (int j : lines) lattice.add(vectors[j]);
        lattice.to_echelon_form();
        return lattice.rank;
    }

    const Matrix heights, vectors;
    const Vec<int> lines;
    const int rank;
    const Options options;
    std::unique_ptr<Rows> rows;
    StepTable table;
    std::atomic<Steps> wasted{0};  // on placings that were given up
    std::mutex mutex;
    TaskList<Task> tasks;
};

}  // namespace tdi
