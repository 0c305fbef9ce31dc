#include "core/archive/transfers.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace centipede {
namespace {

constexpr std::array<std::string_view, orderingCount> orderingNames{
    "earliest",         "narrowest-link",   "widest-link",    "tightest-archive",
    "loosest-archive",  "smallest-item",    "largest-item",   "shortest-transfer",
    "longest-transfer", "smallest-product", "largest-product"};

class Greedy {
public:
    Greedy(const TransferProblem& problem, Ordering ordering)
        : problem_(problem),
          ordering_(ordering),
          waiting_(problem.places.size()),
          linksFrom_(problem.places.size()),
          busy_(problem.links.size()) {
        for (const TransferProblem::Place& place : problem.places) {
            free_.push_back(place.freeBytes);
        }
        for (std::size_t link = 0; link < problem.links.size(); ++link) {
            linksFrom_[problem.links[link].from].push_back(link);
            toTry_.insert(link);
        }
        for (std::size_t item = 0; item < problem.items.size(); ++item) {
            copiesLeft_.push_back(problem.items[item].copies);
            reached_.push_back(problem.items[item].sources);
            for (const std::size_t source : problem.items[item].sources) {
                waiting_[source].push_back(item);
            }
            for (const auto& [link, left] : problem.items[item].underWay) {
                begin({item, link, 0, left, true});
            }
        }
    }

    TransferSchedule run() {
        for (fill(); !ending_.empty(); fill()) {
            now_ = ending_.begin()->first;
            while (!ending_.empty() && ending_.begin()->first <= now_) {
                const TransferSchedule::Transfer done =
                    schedule_.transfers[ending_.extract(ending_.begin()).mapped()];
                const std::size_t archive = problem_.links[done.link].to;
                busy_[done.link] = false;
                waiting_[archive].push_back(done.item);
                // No other idle link has anything new to carry.
                toTry_.insert(done.link);
                toTry_.insert(linksFrom_[archive].begin(), linksFrom_[archive].end());
            }
        }
        schedule_.finish = now_;
        for (const std::size_t left : copiesLeft_) {
            schedule_.unplaced += left;
        }
        return std::move(schedule_);
    }

private:
    /// Its place in the ordering, its item and its link.
    using Job = std::tuple<double, std::size_t, std::size_t>;

    [[nodiscard]] double rankOf(double bytes, const TransferProblem::Link& link) const {
        const std::array measures{0.0,   link.bitsPerSecond,         free_[link.to],
                                  bytes, bytes / link.bitsPerSecond, bytes * link.bitsPerSecond};
        // After the first, they come in pairs: the least first, and then the most.
        const auto number = static_cast<std::size_t>(ordering_);
        return number % 2 == 0 ? measures.at(number / 2) : -measures.at(number / 2);
    }

    std::optional<Job> bestOn(std::size_t index) {
        const TransferProblem::Link& link = problem_.links[index];
        std::erase_if(waiting_[link.from],
                      [this](std::size_t item) { return copiesLeft_[item] == 0; });
        std::optional<Job> best;
        for (const std::size_t item : waiting_[link.from]) {
            const double bytes = problem_.items[item].bytes;
            const Job job{rankOf(bytes, link), item, index};
            if ((!best || job < *best) && bytes <= free_[link.to] &&
                !std::ranges::contains(reached_[item], link.to)) {
                best = job;
            }
        }
        return best;
    }

    void fill() {
        while (!toTry_.empty()) {
            std::optional<Job> first;
            std::erase_if(toTry_, [&](std::size_t link) {
                const std::optional<Job> job = busy_[link] ? std::nullopt : bestOn(link);
                first = job && (!first || *job < *first) ? job : first;
                return !job;
            });
            if (first) {
                const auto [rank, item, index] = *first;
                const TransferProblem::Link& link = problem_.links[index];
                --copiesLeft_[item];
                begin({item, index, now_,
                       now_ + problem_.secondsFor(problem_.items[item].bytes, link)});
            }
        }
    }

    void begin(const TransferSchedule::Transfer& transfer) {
        const TransferProblem::Link& link = problem_.links[transfer.link];
        std::erase(waiting_[link.from], transfer.item);
        reached_[transfer.item].push_back(link.to);
        free_[link.to] -= problem_.items[transfer.item].bytes;
        busy_[transfer.link] = true;
        ending_.emplace(transfer.end, schedule_.transfers.size());
        schedule_.transfers.push_back(transfer);
    }

    const TransferProblem& problem_;
    Ordering ordering_;
    /// By place: the items that it may yet send, its links, and its room.
    std::vector<std::vector<std::size_t>> waiting_;
    std::vector<std::vector<std::size_t>> linksFrom_;
    std::vector<double> free_;
    /// By item. It has reached a place once it is on its way there.
    std::vector<std::size_t> copiesLeft_;
    std::vector<std::vector<std::size_t>> reached_;
    std::vector<bool> busy_;
    std::set<std::size_t> toTry_;
    std::multimap<double, std::size_t> ending_;
    double now_ = 0;
    TransferSchedule schedule_;
};

} // namespace

std::string_view nameOf(Ordering ordering) {
    return orderingNames.at(static_cast<std::size_t>(ordering) - 1);
}

std::string_view nameOfOrdering(std::uint32_t number) {
    return number >= 1 && number <= orderingCount ? orderingNames.at(number - 1) : "auto";
}

Result<std::optional<Ordering>> parseOrdering(std::string_view text) {
    std::string names = "auto";
    for (std::size_t index = 0; index < orderingCount; ++index) {
        if (text == orderingNames.at(index) || text == std::to_string(index + 1)) {
            return orderingAt(index);
        }
        names += fmt::format(", {}", orderingNames.at(index));
    }
    if (text != "auto") {
        return fail(Fault::BadInput, "{} is not an ordering. There are {}", quote(text), names);
    }
    return std::nullopt;
}

double TransferProblem::secondsFor(double bytes, const Link& link) const {
    return bytes * (8 / link.bitsPerSecond + 1 / places[link.from].readBytesPerSecond +
                    1 / places[link.to].writeBytesPerSecond);
}

TransferSchedule scheduleTransfers(const TransferProblem& problem, Ordering ordering) {
    return Greedy(problem, ordering).run();
}

double soonestFinish(const TransferProblem& problem) {
    // What each gateway has to send, and then what the archives have to, over all their links at
    // once.
    std::map<std::size_t, double> uploads;
    double copied = 0;
    for (const TransferProblem::Item& item : problem.items) {
        uploads[item.sources.front()] += item.copies > 0 ? item.bytes : 0;
        copied += item.bytes * static_cast<double>(std::max<std::size_t>(item.copies, 1) - 1);
    }
    std::map<std::size_t, double> uplinks;
    double between = 0;
    for (const TransferProblem::Link& link : problem.links) {
        (uploads.contains(link.from) ? uplinks[link.from] : between) +=
            1 / problem.secondsFor(1, link);
    }
    double soonest = copied > 0 ? copied / between : 0;
    for (const auto& [gateway, bytes] : uploads) {
        soonest = std::max(soonest, bytes > 0 ? bytes / uplinks[gateway] : 0);
    }
    return soonest;
}

} // namespace centipede
