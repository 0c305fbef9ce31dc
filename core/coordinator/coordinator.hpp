// Takes the nodes' reports, plans, hands out assignments, tracks health, and tells readers where to
// look. Never on the video's path. Made, used and destroyed on its strand.
#pragma once

#include "core/coordinator/catalog.hpp"
#include "core/net/strand.hpp"
#include "core/node/assignment.hpp"
#include "core/part/part.hpp"
#include "core/planning/planner.hpp"

namespace centipede {

namespace proto {
class Alert;
class Answer;
class Charter;
class Command;
class Replication;
} // namespace proto

class Ensemble;

/// For a coordinator that has a home of its own, and so can replicate its catalog.
struct Tenure {
    /// Where others reach it.
    Endpoint address;
    std::function<Result<std::shared_ptr<Ensemble>>(const proto::Replication&)> openEnsemble;
    /// Asks to be stopped: the catalog belongs elsewhere now, or another coordinator is to lead.
    std::function<void()> standDown;
    /// The catalog that it is given is the replicas'.
    bool replicated = false;
    /// The replicas are gone for good, and its own catalog is to be the site's.
    bool abandoning = false;
};

enum class CatalogHome : std::uint8_t { Here, Replicas, Elsewhere };

/// As the coordinator at that address must see it.
CatalogHome catalogHomeOf(const proto::Replication& replication, const Endpoint& address);

/// For a site that takes commands, raises alerts and keeps an audit trail.
struct LiveSettings {
    std::string name;
    Credentials authority;
    /// Of the operator in the site's own folder, who is always an administrator.
    PublicKey founder{};
    Random* random = nullptr;
    /// Until an administrator changes it.
    Policy policy;
    /// When one is raised or cleared, if the site has a webhook.
    std::function<void(const std::string& webhook, const proto::Alert&)> onAlert;
    /// Its fleet is fixed, and its first schedule and its retention are the coordinator's settings.
    bool emulated = false;
    /// If not, it starts to when an operator asks for a check.
    bool heals = true;
    std::optional<Tenure> tenure;
};

struct CoordinatorSettings {
    /// The cameras that are enrolled beforehand. Their own reports correct what this says of them.
    Fleet fleet;
    /// With none, it makes no schedule, and without one sends readers to every node.
    std::optional<PlanRequest> plan;
    std::vector<PublicKey> readers;
    /// Unless the site is live: how long holders keep footage at least. Zero is for ever.
    Duration keepFor{};
    Endpoint listenOn;
    /// The first schedule, if it was made beforehand, for the fleet as enrolled.
    Schedule schedule;
    std::optional<LiveSettings> live;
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

    virtual ~Coordinator() = default;

    [[nodiscard]] virtual Endpoint endpoint() const = 0;
    [[nodiscard]] virtual SiteHealth health() const = 0;
    /// Of the nodes whose address is known.
    [[nodiscard]] virtual std::map<CameraId, Endpoint> directory() const = 0;
    /// Saves what the nodes have reported since the last save. It also does so by itself.
    virtual Status save() = 0;
};

/// Fails if the catalog's entries are malformed.
Status checkCatalog(Catalog& catalog, const Fleet& fleet);
/// Empty if there is none.
Result<proto::Charter> readCharter(Catalog& catalog);
/// A live site's coordinator then begins by gathering what its nodes know.
Status markForRecovery(Catalog& catalog);

} // namespace centipede
