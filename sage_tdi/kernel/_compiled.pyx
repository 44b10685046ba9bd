# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The one bridge to the C++ of this folder. It converts, and computes nothing.

A method works in turns: ``advance(steps, threads)`` returns whether it is done. It runs without
the GIL, and leaves no thread behind. After an exception, the object must not be used again.
"""

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy
from libcpp cimport bool
from libcpp.memory cimport unique_ptr

import numpy as np

from ..errors import InternalError, NotApplicableError

cdef extern from "base.hpp":
    """
    // Sort the exception that is being handled: 0 for an overflow, 1 for memory, 2 for a fault.
    static int sort_exception(const char** message) {
        try { throw; }
        catch (const tdi::Overflow& error) { *message = error.number; return 0; }
        catch (const std::bad_alloc&) { return 1; }
        catch (const std::length_error&) { return 1; }
        catch (const std::exception& error) { *message = error.what(); return 2; }
    }
    """
    int sort_exception(const char**)
    int64_t memory_limit "tdi::Account::limit"
    int64_t memory_used "tdi::Account::used"

cdef int translate() except -1:
    cdef const char* message = ""
    cdef int kind = sort_exception(&message)
    if kind == 0:
        raise NotApplicableError(f"{message.decode()} is too large for the compiled kernel")
    if kind == 1:
        raise MemoryError
    raise InternalError(f"in the kernel, this claim fails: {message.decode()}")

cdef extern from "base.hpp" namespace "tdi" nogil:
    cdef cppclass Vec[T]:
        size_t size()
        T* data()
        T& operator[](size_t)
        void resize(size_t) except +translate
    cdef cppclass Matrix:
        const int32_t* entries
        int height, width
    cdef cppclass CJob "tdi::Job":
        bool advance(int64_t, int) except +translate
        int64_t steps()

cdef extern from "pulling.hpp" namespace "tdi" nogil:
    cdef cppclass Elimination:
        Vec[int64_t] entries
        int rank
        Elimination(int) except +translate
        void add(const int32_t*) except +translate
        bool to_echelon_form(int64_t) except +translate
        bool to_hermite_form(int64_t) except +translate
    cdef cppclass Rows:
        Rows(Matrix) except +translate
    cdef enum class Choice:
        pass
    cdef cppclass Hull:
        int count
        int rows_left()
        const int32_t* form(size_t)
        int pyramids()
    cdef cppclass Share:
        int row
        int64_t share, scale
    cdef cppclass CPlacing "tdi::Placing"(CJob):
        Hull hull
        CPlacing(const Rows&, Vec[int], Choice) except +translate
        bool list_facets(int64_t, int) except +translate
        Vec[Share] suspect(int64_t, int) except +translate
        Vec[Share] witness() except +translate
        Vec[int] order() except +translate
        int64_t simplices()
        @staticmethod
        void list_side_by_side(const Vec[CPlacing*]&, int64_t) except +translate
    cdef cppclass Graph:
        Vec[int] steps, first
    cdef cppclass Obstacle:
        Vec[int] chain, rows
        int form
        Vec[Share] witness
    cdef cppclass Options "tdi::Pulling::Options":
        bool are_extreme, uses_symmetry, uses_placing, is_shared
    cdef cppclass CPulling "tdi::Pulling"(CJob):
        Vec[int] forms
        Obstacle obstacle
        bool is_stuck
        Vec[Vec[int]] untested
        CPulling(Matrix, Matrix, Vec[int], int, Options) except +translate
        int64_t parts()
        Graph graph(int) except +translate

cdef extern from "orbits.hpp" namespace "tdi" nogil:
    Vec[Vec[int]] symmetries_of(Matrix) except +translate
    void multiply(Matrix, Matrix, int32_t*, int) except +translate
    cdef cppclass VectorList:
        int width
        size_t size()
    cdef cppclass CListing "tdi::Listing"(CJob):
        VectorList found
        void write(int32_t*, int) except +translate
    cdef cppclass Orbits(CListing):
        Orbits(Matrix, Vec[int], Matrix) except +translate

cdef extern from "points.hpp" namespace "tdi" nogil:
    CListing* list_points(Matrix, Vec[int], Vec[int], Vec[int]) except +translate

cdef extern from "transversals.hpp" namespace "tdi" nogil:
    CListing* list_transversals(Matrix) except +translate

cdef extern from "groebner.hpp" nogil:
    cdef cppclass CCompletion "tdi::groebner::Completion"(CJob):
        CCompletion(const int32_t*, int) except +translate
        void generate(const int32_t*) except +translate
        int size()
        void write(int32_t*)

CHOICES = ("in order", "most violated")


cdef Matrix view(const int32_t[:, ::1] array):
    """The caller keeps the array alive."""
    cdef Matrix matrix
    matrix.entries, matrix.height, matrix.width = &array[0, 0], array.shape[0], array.shape[1]
    return matrix


cdef int fill(Vec[int]& target, values) except -1:
    target.resize(len(values))
    for k, value in enumerate(values):
        target[k] = value
    return 0


cdef tuple listed(const Vec[int]& values):
    return tuple([values[k] for k in range(values.size())])


cdef tuple lists(const Vec[Vec[int]]& values):
    return tuple([listed(values[k]) for k in range(values.size())])


cdef list shares(Vec[Share]& terms):
    return [(terms[k].row, terms[k].share, terms[k].scale) for k in range(terms.size())]


cdef object copied(Vec[int]& values):
    content = (<char*>values.data())[: values.size() * sizeof(int)]
    return np.frombuffer(content, dtype=np.intc)


def limit_memory(int64_t limit):
    """Bound the bytes that all objects of the kernel hold together."""
    global memory_limit
    memory_limit = limit


def held_memory():
    """Return the bytes that they hold."""
    return <int64_t>memory_used


def reduced(const int32_t[:, ::1] rows, bool to_hermite_form, int64_t most):
    """Return the non-zero rows of an echelon form, or ``None`` after ``most`` steps."""
    cdef unique_ptr[Elimination] own = unique_ptr[Elimination](new Elimination(rows.shape[1]))
    cdef Elimination* lattice = own.get()
    cdef bool is_done
    with nogil:
        for i in range(rows.shape[0]):
            lattice.add(&rows[i, 0])
        if to_hermite_form:
            is_done = lattice.to_hermite_form(most)
        else:
            is_done = lattice.to_echelon_form(most)
    if not is_done:
        return None
    content = (<char*>lattice.entries.data())[: lattice.entries.size() * sizeof(int64_t)]
    return np.frombuffer(content, dtype=np.int64).reshape(-1, rows.shape[1])


def product(const int32_t[:, ::1] left, const int32_t[:, ::1] right, int threads):
    """Return the product of two matrices that are not empty."""
    result = np.empty((left.shape[0], right.shape[1]), dtype=np.int32)
    cdef int32_t[:, ::1] target = result
    cdef Matrix first = view(left), second = view(right)
    with nogil:
        multiply(first, second, &target[0, 0], threads)
    return result


def matrix_symmetries(const int32_t[:, ::1] matrix):
    """Propose permutations of the columns that permute the rows of a matrix."""
    return lists(symmetries_of(view(matrix)))


cdef class Job:
    """Owns an object of the kernel that works in turns. A subclass knows its type."""

    cdef unique_ptr[CJob] job

    def advance(self, int64_t steps, int threads):
        cdef bool is_done
        with nogil:
            is_done = self.job.get().advance(steps, threads)
        return is_done

    def steps(self):
        return self.job.get().steps()


cdef class Placing(Job):
    """The rule Place on ``rows``, taken in ``order`` or by one of the other ``CHOICES``."""

    cdef const int32_t[:, ::1] matrix
    cdef unique_ptr[Rows] rows
    cdef CPlacing* own
    cdef readonly bint is_in_order

    def __cinit__(self, const int32_t[:, ::1] rows, order, choice):
        cdef Vec[int] places
        cdef int number = CHOICES.index(choice)
        fill(places, order)
        self.matrix, self.is_in_order = rows, choice == "in order"
        self.rows.reset(new Rows(view(rows)))
        self.own = new CPlacing(self.rows.get()[0], places, <Choice>number)
        self.job.reset(self.own)

    def list_facets(self, int64_t steps, int threads):
        """Work only as far as the facets."""
        cdef bool is_done
        with nogil:
            is_done = self.own.list_facets(steps, threads)
        return is_done

    def rows_left(self):
        return self.own.hull.rows_left()

    def facet_count(self):
        return self.own.hull.count

    def pyramids(self):
        return self.own.hull.pyramids()

    def simplices(self):
        """Return how many simplices have been tested."""
        return self.own.simplices()

    def facets(self):
        cdef Hull* hull = &self.own.hull
        result = np.empty((hull.count, self.matrix.shape[1]), dtype=np.int32)
        cdef int32_t[:, ::1] target = result
        for i in range(hull.count):
            memcpy(&target[i, 0], hull.form(i), target.shape[1] * sizeof(int32_t))
        return result

    def order(self):
        return listed(self.own.order())

    def witness(self):
        """Return a point from which no row can be taken, as (row, numerator, denominator)."""
        cdef Vec[Share] terms = self.own.witness()
        return shares(terms)

    def suspect(self, int64_t steps, int threads):
        """Return such a point of the cone so far, or nothing."""
        cdef Vec[Share] terms
        with nogil:
            terms = self.own.suspect(steps, threads)
        return shares(terms)


def list_side_by_side(list placings, int64_t steps):
    """Give each ``Placing`` a thread, until one has all its facets or has taken these steps."""
    cdef Vec[CPlacing*] pointers
    pointers.resize(len(placings))
    for k, placing in enumerate(placings):
        pointers[k] = (<Placing?>placing).own
    with nogil:
        CPlacing.list_side_by_side(pointers, steps)


cdef class Pulling(Job):
    """The pulling proof on a table of heights. ``vectors`` are the rows, or ``None``."""

    cdef object arrays
    cdef CPulling* own

    def __cinit__(
        self, heights, vectors, lines, int rank, *,
        are_extreme, uses_symmetry, uses_placing, is_shared,
    ):
        cdef Vec[int] places
        cdef Matrix rows
        cdef Options options
        options.are_extreme, options.is_shared = are_extreme, is_shared
        options.uses_symmetry, options.uses_placing = uses_symmetry, uses_placing
        fill(places, lines)
        self.arrays = heights, vectors
        if vectors is not None:
            rows = view(vectors)
        self.own = new CPulling(view(heights), rows, places, rank, options)
        self.job.reset(self.own)

    def parts(self):
        return self.own.parts()

    def obstacle(self):
        """Return the chain, rows, form and witness at which the search stuck, or ``None``."""
        cdef Obstacle* found = &self.own.obstacle
        if self.own.is_stuck:
            return listed(found.chain), listed(found.rows), found.form, shares(found.witness)

    def untested(self):
        """Return the sets of rows that the caller must still show to be saturated."""
        return lists(self.own.untested)

    def proof(self, int threads):
        """Hand over the forms in use, the steps that the first face rests on, and all steps."""
        cdef Graph graph
        with nogil:
            graph = self.own.graph(threads)
        return copied(self.own.forms), listed(graph.first), copied(graph.steps)


cdef class Completion(Job):
    """Buchberger's algorithm on ``generators``, with two ``weights`` for each variable."""

    cdef int variables
    cdef CCompletion* own

    def __cinit__(self, const int32_t[:, ::1] weights, const int32_t[:, ::1] generators):
        self.variables = weights.shape[0]
        if not self.variables or weights.shape[1] != 2 or generators.shape[1] != self.variables:
            raise ValueError("the weights do not fit the generators")
        self.own = new CCompletion(&weights[0, 0], self.variables)
        self.job.reset(self.own)
        for k in range(generators.shape[0]):
            self.own.generate(&generators[k, 0])

    def size(self):
        return self.own.size()

    def basis(self):
        result = np.zeros((self.size(), self.variables), dtype=np.int32)
        cdef int32_t[:, ::1] target = result
        self.own.write(&target[0, 0])
        return result


cdef class Listing(Job):
    """A search for vertices, which the three functions below start."""

    cdef object arrays
    cdef CListing* own

    def count(self):
        return self.own.found.size()

    def found(self, int threads):
        result = np.empty((self.count(), self.own.found.width), dtype=np.int32)
        cdef int32_t[:, ::1] target = result
        with nogil:
            self.own.write(&target[0, 0], threads)
        return result


cdef Listing listing(CListing* own, arrays):
    cdef Listing result = Listing()
    result.own = own
    result.job.reset(own)
    result.arrays = arrays
    return result


def orbits(rows, order, maps):
    """List the facets of a cone. The matrices of its symmetries are stacked in ``maps``."""
    cdef Vec[int] places
    fill(places, order)
    return listing(new Orbits(view(rows), places, view(maps)), (rows, maps))


def backtracking(columns, state, top, is_rising):
    """List the integer points in a box. See points.hpp."""
    cdef Vec[int] slacks, bounds, flags
    fill(slacks, state)
    fill(bounds, top)
    fill(flags, is_rising)
    return listing(list_points(view(columns), slacks, bounds, flags), ())


def transversals(columns):
    """List the minimal transversals. ``columns`` has the sets that hold each element."""
    return listing(list_transversals(view(columns)), ())
