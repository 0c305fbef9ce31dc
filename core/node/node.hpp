// The program on or beside a camera: it records its own video and holds others' shards. Made, used
// and destroyed on its strand. Destroying it is a power cut: nothing is flushed.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/fleet/fleet.hpp"
#include "core/net/strand.hpp"
#include "core/net/transport.hpp"
#include "core/node/source.hpp"
#include "core/part/part.hpp"
#include "core/store/disk.hpp"

namespace centipede {

namespace proto {
class Condition;
class Duty;
} // namespace proto

/// Runs a replica of the catalog beside a node. Its calls return at once.
class ReplicaHost {
public:
    virtual ~ReplicaHost() = default;

    virtual void take(const proto::Duty& duty) = 0;
    /// Adds nothing if it can run none.
    virtual void addOffer(proto::Condition& condition) const = 0;
};

/// All that a node touches of the world. Each must outlive it.
struct NodeSurroundings {
    Strand& strand;
    Transport& transport;
    Disk& disk;
    Random& random;
};

/// What only the machine can say.
struct Power {
    std::optional<double> batterySeconds;
    bool onBattery = false;
};

struct NodeSettings {
    /// What it reports of itself. The id must be the one in its certificate. One that does not hold
    /// does not listen.
    Camera camera;
    Endpoint listenOn;
    Endpoint coordinator;
    Duration partLength = 500ms;
    std::uint64_t spoolLimitBytes = 256 * mebibyte;
    Cipher cipher = fastestCipher();

    /// The rest is for a live node. Where others reach it, if not where the coordinator sees it.
    std::optional<Endpoint> advertised;
    /// It measures the link, the bitrate and, unless `camera` states it, the room on its disk.
    bool measures = false;
    std::function<Power()> power;
    /// Keeps a renewed certificate.
    std::function<Status(const Certificate&)> onRenewed;
    /// Where else the coordinator may be, until an assignment says.
    std::vector<Endpoint> standbys;
    /// It must outlive the node.
    ReplicaHost* replica = nullptr;
};

struct NodeStatus {
    Endpoint address;
    /// Zero until it has an assignment.
    Epoch epoch = 0;
    bool recording = false;
    /// Set once the source has ended.
    std::optional<Status> sourceOutcome;
    std::optional<ChainHead> head;
    std::size_t waitingParts = 0;
    /// The holders that have yet to acknowledge something.
    std::vector<CameraId> awaitedHolders;
    /// Parts that the spool gave up, and shards that a holder will never take.
    std::size_t undelivered = 0;
    std::uint64_t heldBytes = 0;
    /// Peers turned away for breaking the rules.
    std::size_t refusals = 0;
    std::string problem;
    std::string streamProblem;
    std::string diskProblem;
    std::uint64_t sealedParts = 0;
    std::uint64_t sealedBytes = 0;
    std::uint64_t rebuiltShards = 0;
    std::uint64_t damagedShards = 0;
    std::uint64_t receivedBytes = 0;
    std::uint64_t servedBytes = 0;
    /// The footage that would go with the camera now: not yet sealed, or on fewer than k holders.
    Duration unprotected{};
    Duration clockError{};
    /// Measured, by peer.
    std::map<std::string, double> linkRates;
    /// Of other nodes' bundles.
    std::uint64_t carriedBytes = 0;
};

class Node {
public:
    /// With no source it only stores. It records from when it has an assignment, which may be the
    /// one that it kept from an earlier run.
    static Result<std::unique_ptr<Node>> start(const NodeSurroundings& surroundings,
                                               const Credentials& credentials,
                                               NodeSettings settings,
                                               std::unique_ptr<Source> source);

    virtual ~Node() = default;

    /// Seals what is buffered as the run's last part. Shards go on flowing.
    virtual void finishRecording() = 0;
    /// Before an orderly stop: removes the spool's files if nothing in them is still waiting.
    virtual void tidy() = 0;
    [[nodiscard]] virtual NodeStatus status() const = 0;
};

} // namespace centipede
