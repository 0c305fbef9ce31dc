#include "core/live/services.hpp"

#include "core/base/text.hpp"
#include "core/live/wording.hpp"
#include "core/net/channel.hpp"
#include "core/node/messages.hpp"
#include "core/planning/safety.hpp"

namespace centipede {
namespace {

std::vector<Provider> coordinatorsOf(const proto::Overview& overview) {
    const proto::ReplicationHealth& health = overview.replication();
    const std::optional<Endpoint> leader = fromMessage(health.leader());
    std::vector<Endpoint> addresses = coordinatorsIn(overview.charter().replication());
    if (leader && !std::ranges::contains(addresses, *leader)) {
        addresses.push_back(*leader);
    }
    std::vector<Provider> providers;
    for (const Endpoint& address : addresses) {
        const bool present = address == leader ||
                             std::ranges::any_of(health.present(), [&](const proto::Address& each) {
                                 return fromMessage(each) == address;
                             });
        // Without replicas, the others have nowhere to show that they run.
        const char* const otherwise =
            overview.charter().replication().in_use() ? "absent" : "unused";
        providers.push_back({.id = formatEndpoint(address),
                             .address = address,
                             .state = address == leader ? "leading"
                                      : present         ? "standing by"
                                                        : otherwise,
                             .available = present});
    }
    return providers;
}

std::vector<Provider> replicasOf(const proto::Overview& overview) {
    const proto::ReplicationHealth& health = overview.replication();
    std::vector<Provider> providers;
    for (const proto::Replication::Replica& replica : overview.charter().replication().replicas()) {
        const bool voting = std::ranges::contains(health.voting(), replica.name());
        const bool answering = std::ranges::contains(health.answering(), replica.name());
        const auto node =
            std::ranges::find(overview.nodes(), replica.node(), &proto::Overview::Node::id);
        providers.push_back({.id = replica.node(),
                             .address = fromMessage(replica.client()),
                             .state = !voting     ? "starting"
                                      : answering ? "voting"
                                                  : "silent",
                             .available = voting && answering});
        if (node != overview.nodes().end()) {
            providers.back().node = static_cast<std::size_t>(node - overview.nodes().begin());
        }
    }
    return providers;
}

} // namespace

std::optional<Placement> majorityIn(const proto::Overview& overview) {
    Placement standing;
    for (const Provider& replica : replicasOf(overview)) {
        if (replica.available && replica.node) {
            standing.holders.push_back(*replica.node);
        }
    }
    standing.code = {.n = standing.holders.size(),
                     .k = static_cast<std::size_t>(overview.replication().voting_size()) / 2 + 1};
    return standing.code.n >= standing.code.k ? std::optional(standing) : std::nullopt;
}

Result<Service> parseService(std::string_view name) {
    constexpr std::array<std::string_view, 6> names{"coordinator", "replica", "holder",
                                                    "camera",      "archive", "carrier"};
    const auto* found =
        std::ranges::find(names, name.substr(0, name.size() - (name.ends_with('s') ? 1 : 0)));
    if (found == names.end()) {
        return fail(
            Fault::BadInput,
            "{} is not a role. Use coordinator, replica, holder, camera, archive or carrier",
            quote(name));
    }
    return static_cast<Service>(found - names.begin());
}

std::vector<Provider> providersOf(const proto::Overview& overview, Service service) {
    if (service == Service::Coordinator || service == Service::Replica) {
        return service == Service::Replica ? replicasOf(overview) : coordinatorsOf(overview);
    }
    std::vector<Provider> providers;
    for (std::size_t index = 0; const proto::Overview::Node& node : overview.nodes()) {
        const proto::CameraFacts& facts = node.record().facts();
        Service job =
            service == Service::Camera && !facts.storage_only() ? service : Service::Holder;
        job = std::ranges::contains(overview.charter().archiving().archives(), node.id())
                  ? Service::Archive
                  : job;
        job = std::ranges::contains(overview.charter().carriers(), node.id()) ? Service::Carrier
                                                                              : job;
        if (node.standing() <= proto::Overview::Node::RETIRING && job == service &&
            (job == Service::Camera || facts.host().empty())) {
            providers.push_back({.id = node.id(),
                                 .address = fromMessage(node.record().address()),
                                 .state = std::string(stateOf(node)),
                                 .available = service == Service::Camera ? node.recording()
                                              : service != Service::Holder
                                                  ? node.state() == proto::Overview::Node::ONLINE
                                                  : node.unfit().empty(),
                                 .node = index});
        }
        ++index;
    }
    return providers;
}

std::optional<double> catalogRadiusM(const proto::Overview& overview) {
    const std::optional<Placement> standing = majorityIn(overview);
    if (!standing) {
        return std::nullopt;
    }
    std::vector<GeoPoint> positions;
    for (const std::size_t node : standing->holders) {
        const proto::CameraFacts& facts = overview.nodes(static_cast<int>(node)).record().facts();
        positions.push_back({facts.lat(), facts.lon()});
    }
    return smallestDiscCovering(positions, standing->code.n - standing->code.k + 1).radiusM;
}

double chanceOfLosingMajority(const proto::Overview& overview, std::span<const double> destroyed) {
    const std::optional<Placement> standing = majorityIn(overview);
    return standing && std::ranges::max(standing->holders) < destroyed.size()
               ? chancesLost({*standing}, destroyed).front()
               : 0;
}

std::string describeArchives(const proto::Overview& overview) {
    const proto::ArchivePlan& plan = overview.archive_plan();
    const std::vector<Provider> archives = providersOf(overview, Service::Archive);
    const auto running =
        static_cast<std::size_t>(std::ranges::count(archives, true, &Provider::available));
    if (running == 0 || !plan.known()) {
        return archives.empty() ? "Nothing is kept off the site."
               : running == 0   ? "No archive is running."
                                : "Waiting for the archives to say what they have.";
    }
    std::string text =
        plan.queued() == 0 && plan.waiting_bytes() == 0
            ? "The archives are up to date."
            : fmt::format("{} in the queue, and about {} yet to leave the site.",
                          countOf(plan.queued(), "item"), formatBytes(plan.waiting_bytes()));
    if (const std::size_t copies = overview.charter().archiving().copies(); running < copies) {
        text += fmt::format(" With {} running, there are fewer than {} copies.",
                            countOf(running, "archive"), copies);
    }
    return text;
}

std::string describeItem(const proto::Item& item) {
    if (item.kind() == proto::Item::ALERTS) {
        return "Alerts";
    }
    const double seconds = toSeconds(fromMicros(item.to()) - fromMicros(item.from()));
    return fmt::format("{}: {}", printable(item.camera()),
                       item.kind() == proto::Item::KEY_FRAMES
                           ? "a key frame"
                           : fmt::format("{:.0f} s of footage", std::ceil(seconds)));
}

std::string describeWay(const proto::ArchivePlan::Transfer& transfer) {
    return fmt::format("{} → {}", transfer.source().empty() ? "Site" : printable(transfer.source()),
                       printable(transfer.archive()));
}

std::string describeCatalog(const proto::Overview& overview) {
    const proto::Replication& replication = overview.charter().replication();
    const std::optional<double> radius = catalogRadiusM(overview);
    if (!radius) {
        return replication.in_use()       ? "The coordinator is finding the catalog's replicas."
               : replication.wanted() > 0 ? "The catalog is to move to its replicas."
                                          : "The catalog is on one coordinator.";
    }
    const auto answering = std::ranges::count(replicasOf(overview), true, &Provider::available);
    return fmt::format(
        "The catalog is on {}. {}", countOf(static_cast<std::size_t>(answering), "replica"),
        *radius < 1 ? "Losing a single spot would leave no majority of them."
                    : fmt::format("A majority survives any attack with a radius under {}.",
                                  formatDistance(*radius)));
}

} // namespace centipede
