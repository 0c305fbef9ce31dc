// A live site's production coordinator, nodes and reader, on made-up time, disks and network. Nodes
// and people join it by invitation.
#pragma once

#include "core/proto/wire.pb.h"
#include "tests/support/simulated_site.hpp"

namespace centipede::test {

/// A device's view of the one strand, with a system clock of its own.
class SkewedStrand final : public Strand {
public:
    explicit SkewedStrand(Strand& real) : real_(real) {}

    void post(Task task) override { real_.post(std::move(task)); }
    void postAfter(Duration delay, Task task) override { real_.postAfter(delay, std::move(task)); }
    void offload(std::move_only_function<Task()> work) override { real_.offload(std::move(work)); }
    [[nodiscard]] SteadyTime now() const override { return real_.now(); }
    [[nodiscard]] WallTime wallTime() const override { return real_.wallTime() + skew; }

    Duration skew{};

private:
    Strand& real_;
};

/// By run, sequence, n and k.
using ShardsByPart =
    std::map<std::tuple<RunId, Sequence, std::size_t, std::size_t>, std::set<std::size_t>>;

class LiveSimulation {
public:
    struct Settings {
        std::size_t nodes = 8;
        /// The first so many record. The others only store.
        std::size_t cameras = 1;
        Code code{.n = 5, .k = 3};
        Policy policy{.replaceAfter = 8s, .scrubEvery = 4s, .settleFor = 1s};
        std::uint64_t seed = 1;
        /// In place of the code.
        bool adaptive = false;
        /// If set, a round trip between devices for which it differs takes 60 ms.
        std::function<std::size_t(std::size_t device)> circleOf;
    };

    struct Device {
        Credentials credentials;
        NodeSettings settings;
        SkewedStrand clock;
        MemoryDisk disk;
        std::unique_ptr<Link> link;
        std::unique_ptr<Node> node;
        /// Every packet that its source has given.
        std::vector<Packet> recorded;
    };

    /// Returns once every camera records.
    explicit LiveSimulation(const Settings& settings);
    LiveSimulation(const LiveSimulation&) = delete;
    LiveSimulation& operator=(const LiveSimulation&) = delete;
    ~LiveSimulation();

    CoordinatorSettings coordinatorSettings();
    void startCoordinator();
    /// Invites and enrols node cN, and returns N. It is not started.
    std::size_t addDevice(GeoPoint position, bool records,
                          proto::Command::Verb invitation = proto::Command::INVITE_NODE);
    void start(std::size_t device);
    /// Those that are running, in the circles that the settings now give.
    void restartAll();
    /// With `tearing`, some of what was not synced survives, perhaps as zeros.
    void cutPower(std::size_t device, SeededRandom* tearing = nullptr);
    /// Its disk goes too.
    void destroy(std::size_t device);

    /// Asking the usual coordinator means asking whichever leads.
    Result<proto::Frame> exchange(const Certificate& as, const Endpoint& at, const Identity& with,
                                  const proto::Frame& question);
    Result<proto::Answer> ask(const proto::Command& command, const Certificate* as = nullptr);
    proto::Overview overview();
    proto::Overview::Node look(std::size_t device);
    /// Takes up an invitation with a new key, or with the one given.
    Result<Credentials> join(const std::string& secret, const ReadingKey* reading = nullptr,
                             const SigningKey* key = nullptr);
    Result<Recovered> read(std::size_t camera, const ReaderAccess* as = nullptr,
                           const std::set<CameraId>& avoid = {});

    /// Looks every half second. False if the time runs out.
    bool soon(const std::function<bool()>& condition, Duration limit = 2min);
    [[nodiscard]] std::vector<std::size_t> holdersOf(std::size_t camera);
    /// From the disks themselves, as a power cut would leave them: for each of the camera's parts
    /// that is over `age` old, the shards that these devices have intact.
    ShardsByPart shardsOn(const std::vector<std::size_t>& holders, std::size_t camera,
                          Duration age = 2s);
    /// Its holders are running, and have all n shards of every part that anyone could rebuild.
    bool isWhole(std::size_t camera);

    static std::string idOf(std::size_t device) { return fmt::format("c{}", device); }

    Settings settings;
    FakeStrand strand;
    /// The coordinator's.
    SkewedStrand clock{strand};
    FakeNetwork network{strand};
    SeededRandom random;
    Credentials authority;
    ReaderAccess access;
    std::unique_ptr<Catalog> catalog;
    std::unique_ptr<Transport> coordinatorTransport;
    std::unique_ptr<Coordinator> coordinator;
    std::vector<proto::Alert> posted;
    std::deque<Device> devices;
};

} // namespace centipede::test
