// A node's own footage, from its source to its shipper: cut into parts, then sealed under the
// assignment of the moment. Owned by the node's strand.
#pragma once

#include "core/node/assignment.hpp"
#include "core/node/node.hpp"
#include "core/node/recorder.hpp"
#include "core/node/shipper.hpp"
#include "core/node/site_clock.hpp"
#include "core/part/sealing.hpp"

namespace centipede {

class Recording {
public:
    /// Each must outlive it.
    struct Surroundings {
        SiteClock& clock;
        Disk& disk;
        Random& random;
        const SigningKey& key;
        const NodeSettings& settings;
        const Assignment& assignment;
        Shipper& shipper;
        std::function<void()> onShipped;
        /// Something has changed that the coordinator should hear of at once.
        std::function<void()> onNews;
        std::function<void(const Error&)> onFailure;
    };

    /// With no source it records nothing.
    Recording(Surroundings around, std::unique_ptr<Source> source);

    /// Call with each assignment that has holders. The first starts the source.
    void follow();
    /// Seals what is buffered as the run's last part.
    void finish();

    /// Sets what is known of the stream, and adds what has not reached the shipper.
    void addTo(NodeStatus& status) const;
    /// Unset until there is enough to go by.
    [[nodiscard]] std::optional<double> bitsPerSecond() const;
    [[nodiscard]] const std::string& streamProblem() const { return streamProblem_; }

private:
    void seal(Part part);
    void noteStream(const Error* trouble);
    void sourceEnded(const Status& outcome);

    Surroundings around_;
    std::unique_ptr<Source> source_;
    std::vector<ShardMask> combined_;
    std::optional<ChainHead> head_;
    std::optional<Status> sourceOutcome_;
    std::size_t unsealed_ = 0;
    std::uint64_t sealedParts_ = 0;
    std::uint64_t sealedBytes_ = 0;
    Duration sealedFor_{};
    std::string streamProblem_;
    WallTime timeNoted_;
    /// One for each run.
    std::optional<Sealer> sealer_;
    std::optional<Recorder> recorder_;
};

} // namespace centipede
