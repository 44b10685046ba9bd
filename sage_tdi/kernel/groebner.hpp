// Buchberger's algorithm on the binomials of a lattice, as in docs/elimination.md.
#pragma once

#include "binomials.hpp"
#include "threads.hpp"

namespace tdi::groebner {

// The members that have had their turn, by the variables of their leading terms.
struct Paired {
    struct Holder {
        int turn, binomial;
    };
    Vec<Vec<Holder>> holders;  // in the order of their turns
    int turns = 0;
};

// Finds the S-pairs that a member needs with those before it. Each thread has its own.
class Pairing {
public:
    Steps steps = 0;

    Pairing(const Basis& basis, const Paired& paired)
        : basis(basis), paired(paired), exponents(basis.variables()), last_met(paired.turns, -1) {}

    // By Buchberger's criteria, it is enough to take the leading terms that meet this one, and of
    // them one for each minimal excess over it.
    const Vec<int>& partners(Paired::Holder own) {
        const Terms& lead = basis.binomials[own.binomial].lead;
        for (Term term : lead) exponents[term.variable] = term.exponent;
        excesses.clear();
        excess_terms.clear();
        for (Term term : lead)
            for (auto [turn, other] : paired.holders[term.variable]) {
                if (turn >= own.turn) break;
                if (std::exchange(last_met[turn], own.turn) != own.turn) note_excess(other);
            }
        for (Term term : lead) exponents[term.variable] = 0;
        found.clear();
        while (!excesses.empty()) keep_lowest();
        return found;
    }

private:
    // What an earlier leading term has beyond the one in hand: a range of `excess_terms`.
    struct Excess {
        uint64_t signature;  // bit j % 64 for each variable j
        int degree, binomial, first, last;
    };

    void note_excess(int other) {
        const Basis::Binomial& member = basis.binomials[other];
        if (!member.is_member) return;
        const int first = size_of(excess_terms);
        excess_terms.resize(first + member.lead.size());
        Excess excess{0, 0, other, first, first};
        for (Term term : member.lead) {
            const int more = std::max(term.exponent - exponents[term.variable], 0);
            excess_terms[excess.last] = {term.variable, more};
            excess.last += more > 0;
            excess.degree += more;
            excess.signature |= uint64_t(more > 0) << term.variable % 64;
        }
        excesses.push_back(excess);
        steps += TERM * (3 + member.lead.size() / 2);
    }

    // Keep the excesses of least degree, each once, and forget all their multiples.
    void keep_lowest() {
        int least = INT32_MAX;
        for (const Excess& excess : excesses) least = std::min(least, excess.degree);
        lowest.clear();
        signatures.clear();
        for (const Excess& excess : excesses)
            if (excess.degree == least && !is_multiple(excess)) {
                lowest.push_back(excess);
                signatures.push_back(excess.signature);
                found.push_back(excess.binomial);
            }
        auto is_needless = [&](const Excess& e) { return e.degree == least || is_multiple(e); };
        excesses.erase(std::remove_if(excesses.begin(), excesses.end(), is_needless),
                       excesses.end());
    }

    bool is_multiple(const Excess& large) {
        size_t k = 0;
        while (k < signatures.size() &&
               (signatures[k] & ~large.signature || !divides(lowest[k], large)))
            k++;
        steps += TERM + k / 2;
        return k < signatures.size();
    }

    bool divides(const Excess& small, const Excess& large) const {
        for (int p = small.first, q = large.first; p < small.last; p++) {
            while (q < large.last && excess_terms[q].variable < excess_terms[p].variable) q++;
            if (q == large.last || excess_terms[q].variable > excess_terms[p].variable)
                return false;
            if (excess_terms[q].exponent < excess_terms[p].exponent) return false;
        }
        return true;
    }

    const Basis& basis;
    const Paired& paired;
    Vec<int> exponents;  // zero between calls
    Vec<int> last_met;   // for each turn, the latest turn that was compared with it
    Vec<Excess> excesses, lowest;
    Vec<uint64_t> signatures;  // those of the lowest
    Unset<Term> excess_terms;
    Vec<int> found;
};

// Completes binomials to a reduced Gröbner basis. Common factors are cancelled, so its ideal lies
// between theirs and that of their lattice.
//
// Each member has one turn, the lowest first, in which its pairs with the members before it are
// reduced. A member whose leading term becomes redundant leaves, and is reduced itself. No pair is
// lost by that: two members were also members at the turn of the later.
class Completion : public Job {
public:
    // `given` has the two weights of each variable in turn. They are non-negative, and not both 0.
    Completion(const int32_t* given, int variables)
        : basis(variables), reducer(basis), holders(variables) {
        if (variables >= VARIABLE_BOUND) throw Overflow("the number of variables");
        paired.holders.resize(variables);
        for (int j = 0; j < variables; j++) {
            const Weight weight = basis.order.weights[j] = {given[2 * j], given[2 * j + 1]};
            ensure(weight > Weight() && weight.second >= 0, "the weights give an order");
        }
    }

    // Add a generator, given by an exponent for each variable.
    void generate(const int32_t* vector) {
        Terms terms;
        for (int j = 0; j < basis.variables(); j++) {
            if (std::abs(int64_t(vector[j])) >= EXPONENT_BOUND) throw Overflow("an exponent");
            if (vector[j]) terms.push_back({j, vector[j]});
        }
        basis.order.orient(terms);
        propose(std::move(terms));
    }

    bool advance(Steps allowed, int threads) override {
        const IdleThreads idle(threads - 1);
        for (const Steps end = spent + allowed; spent < end;) {
            if (!proposed.empty())
                enter_lowest();
            else if (!waiting.empty())
                give_turns();
            else if (reduce_trailing_terms())
                return true;
            spent += std::exchange(reducer.steps, 0);
        }
        return false;
    }

    Steps steps() const override { return spent; }
    int size() const { return members; }

    // Write the basis into rows of zeros, with the leading terms positive.
    void write(int32_t* rows) const {
        for (const auto& binomial : basis.binomials) {
            if (!binomial.is_member) continue;
            for (Term term : binomial.terms) rows[term.variable] = term.exponent;
            rows += basis.variables();
        }
    }

private:
    // Short binomials come first. They reduce most, and leave the fewest members that do not last.
    using Rank = std::pair<int64_t, int64_t>;

    struct IsHigher {
        template <class Item>
        bool operator()(const Item& a, const Item& b) const {
            return a.first > b.first;
        }
    };

    Rank rank_of(const Terms& terms) const {
        Rank rank;
        for (Term term : terms) {
            rank.first += std::abs(term.exponent);
            rank.second += basis.order.weights[term.variable].first * std::max(term.exponent, 0);
        }
        return rank;
    }

    void propose(Terms terms) {
        if (terms.empty()) return;
        const Rank rank = rank_of(terms);
        proposed.emplace_back(rank, std::move(terms));
        std::push_heap(proposed.begin(), proposed.end(), IsHigher());
    }

    void enter_lowest() {
        std::pop_heap(proposed.begin(), proposed.end(), IsHigher());
        Terms terms = std::move(proposed.back().second);
        proposed.pop_back();
        spent += 40 * TERM;
        reducer.reduce(terms);
        if (terms.empty()) return;
        const int number = size_of(basis.binomials);
        const Terms lead = leading(terms);
        dismiss_multiples(lead);
        for (Term term : lead) holders[term.variable].push_back(number);
        basis.tree.mark(lead, number);
        waiting.emplace_back(rank_of(terms), number);
        std::push_heap(waiting.begin(), waiting.end(), IsHigher());
        basis.binomials.push_back({std::move(terms), lead});
        members++;
    }

    void dismiss_multiples(const Terms& lead) {
        auto is_rarer = [&](Term a, Term b) {
            return holders[a.variable].size() < holders[b.variable].size();
        };
        Vec<int>& held = holders[std::min_element(lead.begin(), lead.end(), is_rarer)->variable];
        spent += 3 * TERM * held.size();
        for (int other : held) {
            auto& member = basis.binomials[other];
            if (!member.is_member || !divides(lead, member.lead)) continue;
            member.is_member = false;
            members--;
            basis.tree.mark(member.lead, -1);
            propose(std::move(member.terms));
        }
        auto has_left = [&](int k) { return !basis.binomials[k].is_member; };
        held.erase(std::remove_if(held.begin(), held.end(), has_left), held.end());
    }

    // The basis stands still during some turns, so threads can share them.
    void give_turns() {
        Vec<Paired::Holder> batch;
        const int most = std::min(1 + members / threshold::MEMBERS_FOR_TURN, threshold::MOST_TURNS);
        while (!waiting.empty() && size_of(batch) < most) {
            std::pop_heap(waiting.begin(), waiting.end(), IsHigher());
            const int number = waiting.back().second;
            waiting.pop_back();
            if (!basis.binomials[number].is_member) continue;
            batch.push_back({paired.turns++, number});
            for (Term term : basis.binomials[number].lead)
                paired.holders[term.variable].push_back(batch.back());
        }
        Vec<Vec<Terms>> remainders(batch.size());
        std::atomic<Steps> in_turns{0};
        in_ranges(
            batch.size(), steps_of_turn,
            [&](size_t first, size_t last) {
                Pairing pairing(basis, paired);
                Reducer own(basis);
                Terms pair;
                for (size_t k = first; k < last; k++)
                    for (int other : pairing.partners(batch[k])) {
                        add(basis.binomials[batch[k].binomial].terms, -1,
                            basis.binomials[other].terms, pair);
                        own.reduce(pair);
                        if (!pair.empty()) remainders[k].push_back(pair);
                    }
                in_turns += pairing.steps + own.steps;
            },
            1);
        spent += in_turns;
        steps_of_turn = in_turns / (batch.size() + 1);
        for (auto& list : remainders)
            for (Terms& terms : list) propose(std::move(terms));
    }

    // Return whether all leading terms have stayed, as they do if the ideal is that of the lattice.
    bool reduce_trailing_terms() {
        for (auto& member : basis.binomials) {
            if (!member.is_member) continue;
            Terms terms = member.terms;
            while (reducer.reduce_once(terms, -1)) continue;
            if (leading(terms) == member.lead)
                member.terms = std::move(terms);
            else
                propose(std::move(terms));
        }
        return proposed.empty();
    }

    Basis basis;
    Reducer reducer;
    Paired paired;
    Vec<Vec<int>> holders;  // for each variable, the binomials whose leading terms have it
    Vec<std::pair<Rank, Terms>> proposed;  // a heap of binomials that are still to be entered
    Vec<std::pair<Rank, int>> waiting;     // a heap of those that have not had their turn
    int members = 0;
    Steps spent = 0, steps_of_turn = 0;
};

}  // namespace tdi::groebner
