// A node's side as an archive: it carries out the coordinator's orders, and serves readers and the
// other archives. Owned by one strand.
#pragma once

#include "core/archive/archive_store.hpp"
#include "core/archive/delivery.hpp"
#include "core/node/assignment.hpp"

namespace centipede {

class ArchiveService {
public:
    /// `onNews` is called when it has something to report. The assignment must outlive it.
    ArchiveService(Strand& strand, Transport& transport, Disk& disk, Certificate authority,
                   const Assignment& assignment, Task onNews);

    void take(const proto::Order& order);
    /// Nothing for a question that is not an archive's to answer, or not this peer's to ask.
    std::optional<proto::Frame> answer(const Identity& peer, const proto::Frame& question);
    /// Call once a second. With no time, nothing expires.
    void tend(std::optional<WallTime> now);
    void addTo(proto::Report& report, bool first);

    [[nodiscard]] std::uint64_t heldBytes() const { return store_.heldBytes(); }
    /// Empty if nothing has lately been wrong with its disk.
    [[nodiscard]] std::string diskProblem() const;

private:
    struct Job {
        proto::Report::Outcome outcome;
        std::string file;
        std::shared_ptr<ItemWriter> writer;
        std::unique_ptr<Delivery> delivery;
    };

    void finish(const std::string& lender, const Status& delivered, std::uint64_t bytes);
    void conclude(Job job, const Status& kept);

    Strand& strand_;
    Certificate authority_;
    const Assignment& assignment_;
    Task onNews_;
    ArchiveStore store_;
    LinePool lines_;
    /// By lender.
    std::map<std::string, Job> jobs_;
    std::vector<proto::Report::Outcome> outcomes_;
    std::optional<std::uint64_t> lossesTold_;
    std::size_t damageSeen_ = 0;
    std::optional<SteadyTime> damagedAt_;
    SteadyTime nextExpiry_;
    double scrubOwed_ = 0;
    Lifetime lifetime_;
};

} // namespace centipede
