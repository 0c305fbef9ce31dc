// The harmless side of a stress test: readers that play footage to no one, and marked test data.
// Its calls wait for its strand.
#pragma once

#include "core/net/requester.hpp"
#include "core/net/runtime.hpp"
#include "core/reader/reader.hpp"

namespace centipede::stress {

/// Counts on the reader's having verified what it is given.
class NullSink : public FootageSink {
public:
    Status beginStretch(const Tracks& /*tracks*/) override { return {}; }
    Status write(Packet /*packet*/) override { return {}; }
};

class Load {
public:
    struct Orders {
        /// Each camera that has footage, with where that ends.
        std::vector<std::pair<CameraId, WallTime>> footage;
        /// The first reader reads this one, and hears every holder out.
        std::optional<CameraId> watched;
        /// Each reads two seconds of footage every two seconds.
        std::size_t readers = 1;
        std::map<CameraId, Endpoint> testNodes;
        double testBitsPerSecond = 0;
    };

    /// Since the last harvest.
    struct Harvest {
        std::vector<double> readMs;
        std::size_t failedReads = 0;
        /// Of the reads and the test data that are still under way.
        double waitingMs = 0;
        double testDataLagS = 0;
        /// Holders that gave bad shards.
        std::set<CameraId> caught;
    };

    static Result<std::unique_ptr<Load>> start(const ReaderAccess& access, std::uint64_t seed);

    /// Use `start`.
    Load(ReaderAccess access, std::uint64_t seed) : access_(std::move(access)), random_(seed) {}
    Load(const Load&) = delete;
    Load& operator=(const Load&) = delete;
    ~Load();

    Harvest order(Orders orders);

private:
    struct Viewer final : NullSink {
        Status beginStretch(const Tracks& tracks) override;

        Strand* strand = nullptr;
        std::unique_ptr<Reader> reader;
        SteadyTime began;
        std::optional<SteadyTime> firstFrame;
        bool reading = false;
    };

    struct Sender {
        std::unique_ptr<Requester> requester;
        /// When each piece that is not yet synced was due.
        std::deque<SteadyTime> unanswered;
        std::optional<SteadyTime> failedSince;
    };

    void tick();
    void view(Viewer& viewer, bool first);
    void send(const CameraId& node, const Endpoint& address);

    ReaderAccess access_;
    Runtime runtime_{1};
    Member member_;
    /// Only the strand touches the rest.
    SeededRandom random_;
    Orders orders_;
    Harvest harvest_;
    std::deque<Viewer> viewers_;
    std::map<CameraId, Sender> senders_;
    std::optional<Timer> timer_;
};

} // namespace centipede::stress
