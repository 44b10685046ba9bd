// Sharing work among threads. They live for one turn only, so the caller may fork between turns.
#pragma once

#include <pthread.h>
#include <sched.h>
#include <signal.h>

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>

#include "thresholds.hpp"

namespace tdi {

// One call, in a thread of its own if the system will start one.
class Helper {
public:
    std::exception_ptr failure;

    void start(const std::function<void(int)>& own_work, int own_number) {
        work = &own_work;
        number = own_number;
        pthread_attr_t settings;
        if (pthread_attr_init(&settings)) return;
        avoid_this_core(settings);
        // The thread inherits a mask that leaves all signals to the caller.
        sigset_t all, before;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before);
        has_started = !pthread_create(&thread, &settings, serve, this) ||
                      !pthread_create(&thread, nullptr, serve, this);
        pthread_sigmask(SIG_SETMASK, &before, nullptr);
        pthread_attr_destroy(&settings);
    }

    void call(const std::function<void(int)>& own_work, int own_number) noexcept {
        try {
            const Account::Purse purse;
            own_work(own_number);
        } catch (...) {
            failure = std::current_exception();
        }
    }

    void join() {
        if (has_started) pthread_join(thread, nullptr);
    }

private:
    static void* serve(void* pointer) {
        Helper& own = *static_cast<Helper*>(pointer);
        own.allow_all_cores();
        own.call(*own.work, own.number);
        return nullptr;
    }

#ifdef __GLIBC__
    // Linux often queues a new thread behind its maker, for longer than a short turn lasts.
    void avoid_this_core(pthread_attr_t& settings) {
        const int core = sched_getcpu();
        if (core < 0 || sched_getaffinity(0, sizeof cores, &cores) || CPU_COUNT(&cores) < 2) return;
        cpu_set_t others = cores;
        CPU_CLR(core, &others);
        is_confined = !pthread_attr_setaffinity_np(&settings, sizeof others, &others);
    }

    void allow_all_cores() {
        if (is_confined) sched_setaffinity(0, sizeof cores, &cores);
    }

    cpu_set_t cores;
    bool is_confined = false;
#else
    void avoid_this_core(pthread_attr_t&) {}
    void allow_all_cores() {}
#endif

    const std::function<void(int)>* work = nullptr;
    int number = 0;
    pthread_t thread;
    bool has_started = false;
};

// Call work(0) here and work(1), work(2), ... in new threads, as many as the system will start.
// When all have ended, throw the first exception of any.
template <class Work>
void in_threads(int count, Work work) {
    if (count <= 1) return work(0);
    const std::function<void(int)> shared = std::ref(work);
    Vec<Helper> helpers(count);
    for (int number = 1; number < count; number++) helpers[number].start(shared, number);
    helpers[0].call(shared, 0);
    for (Helper& helper : helpers) helper.join();
    for (Helper& helper : helpers)
        if (helper.failure) std::rethrow_exception(helper.failure);
}

// While this lasts, so many other threads have nothing to do, and may help its thread with loops.
class IdleThreads {
public:
    explicit IdleThreads(int count) : own(count), outer(std::exchange(current, &own)) {}
    explicit IdleThreads(const std::atomic<int>& count) : outer(std::exchange(current, &count)) {}
    IdleThreads(const IdleThreads&) = delete;
    ~IdleThreads() { current = outer; }

    static int count() { return current ? current->load(std::memory_order_relaxed) : 0; }

private:
    static inline thread_local const std::atomic<int>* current = nullptr;
    const std::atomic<int> own{0};
    const std::atomic<int>* outer;
};

// Return how many threads should share work of so many steps.
inline int threads_for(Steps work) {
    if (work < threshold::SHARED_WORK) return 1;
    return 1 + std::min<Steps>(IdleThreads::count(), work / threshold::SHARED_WORK);
}

// Call work(first, last) on ranges that make up 0, ..., count - 1, with the help of idle threads if
// that pays. Each range starts at a multiple of `unit`. Return the steps, at `each` for an item.
template <class Work>
Steps in_ranges(size_t count, Steps each, Work work, size_t unit = 64) {
    const Steps steps = Steps(count) * each;
    const int threads = threads_for(steps);
    if (threads == 1) {
        work(size_t(0), count);
        return steps;
    }
    const size_t size = (count / (threshold::RANGES_FOR_THREAD * threads * unit) + 1) * unit;
    std::atomic<size_t> next{0};
    in_threads(threads, [&](int) {
        const IdleThreads none(0);
        for (size_t first; (first = next.fetch_add(size)) < count;)
            work(first, std::min(count, first + size));
    });
    return steps;
}

template <class List, class Less>
void sort_in_ranges(List& list, Less is_less) {
    const auto at = [&](size_t k) { return list.begin() + std::min(k, list.size()); };
    const size_t share = list.size() / threads_for(50 * list.size()) + 1;
    const auto sort = [&](size_t from, size_t to) { std::sort(at(from), at(to), is_less); };
    if (share > list.size()) return sort(0, list.size());
    in_ranges((list.size() + share - 1) / share, 50 * share,
              [&](size_t first, size_t last) {
                  for (size_t k = first; k < last; k++) sort(k * share, (k + 1) * share);
              },
              1);
    List merged(list.size());
    for (size_t run = share; run < list.size(); run *= 2, list.swap(merged))
        for (size_t k = 0; k < list.size(); k += 2 * run)
            std::merge(at(k), at(k + run), at(k + run), at(k + 2 * run), merged.begin() + k,
                       is_less);
}

// Tasks that can pause. A Task has a count `steps`; `advance()`, which does a little and returns
// whether there is more; and `split()`, which gives away some of its work, or returns null.
template <class Task>
class TaskList {
public:
    void add(std::unique_ptr<Task> task) { waiting.push_back(std::move(task)); }

    // End the turn from within a task, whose result makes the others needless.
    void halt() { is_turn_over = true; }

    // Work until one thread has taken this many steps. Return whether all tasks are done.
    bool take_turn(Steps allowed, int threads) {
        is_turn_over = false;
        idle = threads;
        in_threads(threads, [&](int) { serve(allowed); });
        return waiting.empty();
    }

    Steps steps() const { return total; }

private:
    void serve(Steps allowed) {
        const IdleThreads others(idle);
        while (auto task = take()) {
            Steps start = task->steps;
            bool has_more = true;
            try {
                while (has_more && !is_turn_over.load(std::memory_order_relaxed)) {
                    has_more = task->advance();
                    if (task->steps - start >= allowed) halt();
                    if (has_more && is_wanted.load(std::memory_order_relaxed)) share(*task);
                }
                allowed -= task->steps - start;
                total += task->steps - start;
                put_down(has_more ? std::move(task) : nullptr);
            } catch (...) {
                halt();
                put_down(nullptr);
                throw;
            }
        }
    }

    std::unique_ptr<Task> take() {
        std::unique_lock<std::mutex> lock(mutex);
        while (waiting.empty() && busy && !is_turn_over) {
            is_wanted = true;
            changed.wait(lock);
        }
        if (waiting.empty() || is_turn_over) {
            is_wanted = false;
            return nullptr;
        }
        auto task = std::move(waiting.back());
        waiting.pop_back();
        busy++;
        idle--;
        return task;
    }

    void put_down(std::unique_ptr<Task> unfinished) {
        std::lock_guard<std::mutex> lock(mutex);
        if (unfinished) add(std::move(unfinished));
        busy--;
        idle++;
        changed.notify_all();
    }

    void share(Task& task) {
        if (auto given = task.split()) {
            std::lock_guard<std::mutex> lock(mutex);
            add(std::move(given));
            is_wanted = false;
            changed.notify_all();
        }
    }

    std::mutex mutex;
    std::condition_variable changed;
    Vec<std::unique_ptr<Task>> waiting;
    int busy = 0;
    std::atomic<int> idle{0};
    std::atomic<Steps> total{0};
    std::atomic<bool> is_wanted{false}, is_turn_over{false};
};

}  // namespace tdi
