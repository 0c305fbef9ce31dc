// Takes the nodes' reports, plans, hands out assignments, tracks health, and tells readers where to
// look. Never on the video's path. Made, used and destroyed on its strand.
#pragma once

#include "core/coordinator/records.hpp"
#include "core/net/server.hpp"
#include "core/planning/planner.hpp"

#include <set>
#include <stop_token>

namespace centipede {

namespace proto {
class Location;
class Report;
} // namespace proto

struct CoordinatorSettings {
    /// The enrolled cameras. Their own reports correct what this says of them.
    Fleet fleet;
    /// With none, it makes no schedule, and without one sends readers to every node.
    std::optional<PlanRequest> plan;
    std::vector<PublicKey> readers;
    /// How long holders keep footage at least. Zero is for ever.
    Duration keepFor{};
    Endpoint listenOn;
    /// The first schedule, if it was made beforehand, for the fleet as enrolled.
    Schedule schedule;
};

struct CameraHealth {
    enum class State : std::uint8_t { Unheard, Online, Silent };

    State state = State::Unheard;
    bool recording = false;
    std::optional<Endpoint> address;
    std::optional<ChainHead> head;
    std::uint64_t heldBytes = 0;
    std::size_t waitingParts = 0;
    std::string problem;
};

struct SiteHealth {
    Epoch epoch = 0;
    /// Null until there is a schedule.
    std::shared_ptr<const Plan> plan;
    /// In fleet order.
    std::vector<CameraHealth> cameras;
    std::string problem;
};

class Coordinator {
public:
    /// Four heartbeats missed.
    static constexpr Duration silentAfter = 4s;

    static Result<std::unique_ptr<Coordinator>>
    start(Strand& strand, Transport& transport, Catalog& catalog, CoordinatorSettings settings);

    /// Use `start`.
    Coordinator(Strand& strand, Catalog& catalog, CoordinatorSettings settings,
                SiteRecords records);
    Coordinator(const Coordinator&) = delete;
    Coordinator& operator=(const Coordinator&) = delete;
    ~Coordinator() { planning_.request_stop(); }

    [[nodiscard]] Endpoint endpoint() const { return server_.endpoint(); }
    [[nodiscard]] SiteHealth health() const;
    /// Saves what the nodes have reported since the last save. It also does so by itself.
    Status save();

private:
    /// What is known of a node only while the coordinator runs.
    struct Presence {
        std::optional<SteadyTime> lastHeard;
        std::optional<Server::ClientId> client;
        CameraHealth reported;
    };

    Status receive(Server::ClientId client, const Certificate& peer, const proto::Frame& frame);
    void takeReport(std::size_t camera, Server::ClientId client, const proto::Report& report);
    void locate(Server::ClientId client, const CameraId& camera);
    void plan();
    void adoptPlan(Result<Plan> made);
    void useSchedule(Plan plan);
    void assignSoon(std::size_t camera);
    void assign(std::size_t camera);
    [[nodiscard]] Fleet reportedFleet() const;
    [[nodiscard]] CameraHealth healthOf(std::size_t camera) const;

    Strand& strand_;
    Catalog& catalog_;
    CoordinatorSettings settings_;
    SiteRecords records_;
    std::map<CameraId, std::size_t> indexOf_;
    std::vector<Presence> presence_;
    std::size_t heard_ = 0;
    std::shared_ptr<const Plan> plan_;
    /// For each node, the cameras whose shards it holds.
    std::vector<std::vector<std::size_t>> owners_;
    std::set<std::size_t> toAssign_;
    std::set<std::size_t> toSave_;
    std::string problem_;
    std::stop_source planning_;
    Timer planTimer_;
    Timer assignTimer_;
    Timer saveTimer_;
    Server server_;
    Lifetime lifetime_;
};

} // namespace centipede
