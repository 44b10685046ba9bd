// Sparse binomials of a lattice, their term order, and their reduction by a basis.
#pragma once

#include "base.hpp"

namespace tdi::groebner {

// With exponents and variables below these bounds, a weight of a monomial fits in 64 bits.
constexpr int64_t EXPONENT_BOUND = 1 << 15, VARIABLE_BOUND = 1 << 16;

// The steps that it takes to look at one term.
constexpr Steps TERM = 6;

struct Term {
    int variable, exponent;

    bool operator==(Term other) const {
        return variable == other.variable && exponent == other.exponent;
    }
};

// The terms by increasing variable. In a binomial the second monomial has negative exponents.
using Terms = Vec<Term>;

inline Terms leading(const Terms& terms) {
    Terms lead;
    for (Term term : terms)
        if (term.exponent > 0) lead.push_back(term);
    return lead;
}

inline bool divides(const Terms& small, const Terms& large) {
    auto next = large.begin();
    for (Term term : small) {
        while (next != large.end() && next->variable < term.variable) ++next;
        if (next == large.end() || next->variable > term.variable || next->exponent < term.exponent)
            return false;
    }
    return true;
}

// Write u + times * v, which cancels any common factor of the two monomials.
inline void add(const Terms& u, int64_t times, const Terms& v, Terms& sum) {
    sum.clear();
    for (auto p = u.begin(), q = v.begin(); p != u.end() || q != v.end();) {
        int variable =
            q == v.end() || (p != u.end() && p->variable < q->variable) ? p->variable : q->variable;
        int64_t exponent = 0;
        if (p != u.end() && p->variable == variable) exponent += p++->exponent;
        if (q != v.end() && q->variable == variable) exponent += times * q++->exponent;
        if (std::abs(exponent) >= EXPONENT_BOUND) throw Overflow("an exponent of a sum");
        if (exponent) sum.push_back({variable, int(exponent)});
    }
}

// The order compares the first weights and then the second ones. Then the monomial with less of
// the earliest variable in which two differ is the larger.
using Weight = std::pair<int64_t, int64_t>;

struct Order {
    Vec<Weight> weights;

    Weight weight_of(const Terms& terms) const {
        Weight sum;
        for (Term term : terms) {
            sum.first += weights[term.variable].first * term.exponent;
            sum.second += weights[term.variable].second * term.exponent;
        }
        return sum;
    }

    // Make the larger monomial the positive one.
    void orient(Terms& terms) const {
        const Weight weight = weight_of(terms);
        if (weight == Weight() ? !terms.empty() && terms[0].exponent > 0 : weight < Weight())
            for (Term& term : terms) term.exponent = -term.exponent;
    }
};

// Leading terms as paths in a tree, in which a divisor of a monomial is found. A path starts at
// the node whose number is the last variable of the term.
class LeadTree {
public:
    explicit LeadTree(int variables) : nodes(variables) {}

    // Give the end of a leading term's path the number of its binomial, or -1.
    void mark(const Terms& lead, int binomial) {
        int at = lead.back().variable;
        for (auto term = lead.rbegin(); term != lead.rend(); ++term) {
            Vec<Branch>& branches = nodes[at].branches;
            auto is_same = [&](const Branch& branch) { return branch.term == *term; };
            auto found = std::find_if(branches.begin(), branches.end(), is_same);
            at = found == branches.end() ? size_of(nodes) : found->node;
            if (at < size_of(nodes)) continue;
            branches.push_back({*term, at});
            nodes.emplace_back();
        }
        nodes[at].binomial = binomial;
    }

    // Return a binomial whose leading term divides the monomial with these exponents, or -1.
    // `pending` has its variables, and is used up.
    int divisor(const int* exponents, Vec<int>& pending, Steps& steps) const {
        while (!pending.empty()) {
            const Node& node = nodes[pending.back()];
            pending.pop_back();
            if (node.binomial >= 0) return node.binomial;
            steps += 2 * TERM + node.branches.size();
            for (const Branch& b : node.branches)
                if (exponents[b.term.variable] >= b.term.exponent) pending.push_back(b.node);
        }
        return -1;
    }

private:
    struct Branch {
        Term term;
        int node;
    };
    struct Node {
        Vec<Branch> branches;
        int binomial = -1;
    };
    Vec<Node> nodes;
};

// Binomials, of which the *members* have leading terms that do not divide each other.
struct Basis {
    struct Binomial {
        Terms terms, lead;
        bool is_member = true;
    };

    Order order;
    Vec<Binomial> binomials;
    LeadTree tree;

    explicit Basis(int variables) : order{Vec<Weight>(variables)}, tree(variables) {}

    int variables() const { return size_of(order.weights); }
};

// Reduces binomials by the members of a basis, which it only reads. Each thread has its own.
class Reducer {
public:
    Steps steps = 0;

    explicit Reducer(const Basis& basis) : basis(basis), exponents(basis.variables()) {}

    // Orient a binomial, and reduce both its monomials as far as possible.
    void reduce(Terms& terms) {
        do basis.order.orient(terms);
        while (!terms.empty() && (reduce_once(terms, 1) || reduce_once(terms, -1)));
    }

    // Reduce the leading (sign 1) or the trailing monomial (sign -1) once, if that can be done.
    bool reduce_once(Terms& terms, int sign) {
        pending.clear();
        for (Term term : terms)
            if (sign * term.exponent > 0) {
                exponents[term.variable] = sign * term.exponent;
                pending.push_back(term.variable);
            }
        const int found = basis.tree.divisor(exponents.data(), pending, steps);
        int times = EXPONENT_BOUND;
        if (found >= 0)
            for (Term term : basis.binomials[found].lead)
                if (times > 1) times = std::min(times, exponents[term.variable] / term.exponent);
        for (Term term : terms) exponents[term.variable] = 0;
        steps += 3 * TERM * terms.size();
        if (found < 0) return false;
        add(terms, -sign * times, basis.binomials[found].terms, scratch);
        terms.swap(scratch);
        return true;
    }

private:
    const Basis& basis;
    Vec<int> exponents;  // zero between calls
    Vec<int> pending;
    Terms scratch;
};

}  // namespace tdi::groebner
