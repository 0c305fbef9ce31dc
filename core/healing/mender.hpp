// Keeps a holder's shards whole. It compares each camera's with the other holders', and rebuilds
// what it lacks, the footage most at risk first. All its state is what is on the disk, so it takes
// up where it left off after any restart. Owned by one strand.
#pragma once

#include "core/healing/rebuild.hpp"

namespace centipede {

/// What the last comparison of one camera's shards found.
struct StockReport {
    Epoch epoch = 0;
    /// It has every part up to this time that can be rebuilt.
    std::optional<WallTime> completeTo;
    std::uint64_t missingParts = 0;
    std::uint64_t lostParts = 0;
    std::vector<Keepers> keepers;

    bool operator==(const StockReport&) const = default;
};

struct MendingTotals {
    std::uint64_t shards = 0;
    std::uint64_t bytesRead = 0;
    std::uint64_t bytesWritten = 0;
    std::uint64_t bytesCrossed = 0;
    /// When each last sent it something forged.
    std::map<CameraId, SteadyTime> liars;

    void add(const MendingTotals& other) {
        shards += other.shards;
        bytesRead += other.bytesRead;
        bytesWritten += other.bytesWritten;
        bytesCrossed += other.bytesCrossed;
        liars.insert(other.liars.begin(), other.liars.end());
    }
};

class Mender {
public:
    /// What it needs of the holder that it works for.
    struct Holder {
        ShardStore& store;
        std::function<Allowance(const CameraId&)> allowanceFor;
        /// Calls back once all that is written is durable, or has failed to be.
        std::function<void(Task)> sync;
        /// The camera is sending its backlog, which is cheaper than rebuilding it.
        std::function<bool(const CameraId&)> isCatchingUp;
        std::optional<Voucher> voucher;
    };

    Mender(Strand& strand, Transport& transport, Certificate authority, CameraId self,
           Holder holder);

    void setAssignment(const Assignment& assignment);
    /// Compares again soon.
    void hurry();

    [[nodiscard]] const std::map<CameraId, StockReport>& reports() const { return reports_; }
    [[nodiscard]] const MendingTotals& totals() const { return totals_; }

private:
    /// One camera, in the pass that is under way.
    struct Work {
        Holding holding;
        /// A guard's second: the footage under a lock, which gets all of its reserve.
        bool lockedOnly = false;
        /// Null once there is nothing more to ask.
        std::unique_ptr<HolderCircle> circle;
        WallTime comparedTo;
        std::uint64_t failedParts = 0;
        bool rebuiltAny = false;
        bool full = false;
    };

    void beginPass();
    void compare(std::size_t work);
    void plan(std::size_t work);
    void mendNext();
    void store(std::size_t work, const HeldStretch& parts, const Rebuild::Outcome& outcome);
    void endPass();
    void conclude(const Work& work);
    [[nodiscard]] const Policy& policy() const { return *assignment_.policy; }

    Strand& strand_;
    LinePool lines_;
    Certificate authority_;
    CameraId self_;
    Holder holder_;
    Assignment assignment_;
    std::map<CameraId, StockReport> reports_;
    /// For a camera whose older footage there was no room for.
    std::map<CameraId, WallTime> floors_;
    MendingTotals totals_;

    bool passing_ = false;
    bool again_ = false;
    bool unsettled_ = false;
    std::deque<Work> works_;
    /// The most urgent last.
    std::vector<std::pair<std::size_t, Mending>> queue_;
    std::unique_ptr<Rebuild> rebuild_;
    Timer timer_;
    Lifetime lifetime_;
};

} // namespace centipede
