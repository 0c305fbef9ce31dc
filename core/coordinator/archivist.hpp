// Queues what the archives lack, schedules the transfers, and orders each as its link comes free.
// Owned by the coordinator's strand.
#pragma once

#include "core/archive/transfers.hpp"
#include "core/coordinator/archive_needs.hpp"
#include "core/coordinator/watch.hpp"

namespace centipede {

class Archivist {
public:
    using Send = std::function<void(Server::ClientId, const proto::Frame&)>;

    Archivist(Roster& roster, const Watch& watch, Send send)
        : roster_(roster), watch_(watch), send_(std::move(send)) {}

    /// Every second.
    void review();
    void note(std::size_t node, const proto::Report& report, bool connecting);
    /// Those that a reader can ask.
    void addArchives(proto::Location& location) const;

private:
    /// The site's own place has no node.
    using Place = std::optional<std::size_t>;

    struct Running {
        ArchiveNeed need;
        Place source;
        std::size_t archive = 0;
        SteadyTime began;
        SteadyTime due;
    };

    [[nodiscard]] std::vector<std::size_t> archives() const;
    /// Unset while some archive may be about to say what it has.
    [[nodiscard]] std::optional<ArchiveStanding> standing() const;
    [[nodiscard]] TransferProblem network(const std::vector<Place>& places,
                                          const ArchiveStanding& standing) const;
    void addItem(const ArchiveNeed& need, const std::vector<Place>& places,
                 const ArchiveStanding& standing, TransferProblem& problem) const;
    void dispatch(const ArchiveStanding& standing, bool mayCompare);
    Ordering chooseOrdering(const TransferProblem& problem, bool mayCompare);
    void order(const Running& transfer, double bitsPerSecond);
    void takeOutcome(std::size_t node, const proto::Report::Outcome& outcome);
    [[nodiscard]] std::string problem(const ArchiveStanding& standing, std::size_t unplaced) const;

    Roster& roster_;
    const Watch& watch_;
    Send send_;
    std::map<std::size_t, Shelf> shelves_;
    /// By node: when it last reported no backlog to speak of.
    std::map<std::size_t, WallTime> lastSettled_;
    /// How many times its estimate a transfer may overrun. It grows when that is not enough.
    int overrun_ = 3;
    /// What the running transfers were ordered under.
    double budget_ = 0;
    std::vector<ArchiveNeed> queue_;
    /// By the order's number.
    std::map<std::uint64_t, Running> running_;
    /// Items that have failed, and when they may be tried again.
    std::deque<std::pair<Item, SteadyTime>> resting_;
    std::uint64_t lastOrder_ = 0;
    Ordering best_ = Ordering::Earliest;
    SteadyTime nextComparison_;
};

} // namespace centipede
