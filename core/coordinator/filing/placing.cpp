#include "core/coordinator/filing/placing.hpp"

#include "core/base/text.hpp"
#include "core/coordinator/assignments.hpp"
#include "core/coordinator/protection.hpp"
#include "core/drive/blocks.hpp"
#include "core/part/messages.hpp"
#include "core/planning/adaptive.hpp"
#include "core/planning/provision.hpp"
#include "core/planning/replanning.hpp"

#include <numeric>
#include <ranges>

namespace centipede::drive {
namespace {

/// Of a node's room for footage, and on top of that.
constexpr double shareForTheDrive = 0.05;
constexpr double leastBytesForTheDrive = 64e6;
constexpr double unstatedBytesForTheDrive = 16e9;
constexpr std::size_t fewestDrawerNodes = 3;
constexpr std::size_t mostCandidates = 100;
/// Past this, a site with nodes enough opens another, so that all of them share the load.
constexpr std::uint64_t fullEnoughBytes = 1'000'000'000;
constexpr std::size_t fullEnoughDockets = 20'000;
constexpr int mostFormerHolders = 64;

double roomOf(const Roster& roster, std::size_t node) {
    const std::optional<double> stated = roster.nodes[node].record.camera.storageBytes;
    return roster.isEmulated() || !stated
               ? unstatedBytesForTheDrive
               : std::max(*stated * shareForTheDrive, leastBytesForTheDrive);
}

Code siteCodeOf(const Roster& roster, std::size_t nodes) {
    if (roster.charter.has_code()) {
        return fromMessage(roster.charter.code());
    }
    const Code usual = usualCodeFor(nodes - 1);
    return roster.settings.plan ? roster.settings.plan->code.value_or(usual) : usual;
}

} // namespace

bool isAtHand(const Roster& roster, std::size_t node) {
    const Enrolled& self = roster.nodes[node];
    const bool untried = roster.isOnline(node) && !self.presence.reachable.has_value();
    return !roster.isArchive(node) && !roster.isCarrier(node) &&
           (whyOutOfService(roster, node).empty() ||
            (untried && self.record.address && !roster.isRetired(node) &&
             self.record.camera.host.text().empty()));
}

proto::Peer peerOf(const Roster& roster, const std::string& id) {
    proto::Peer peer;
    peer.set_id(id);
    const std::optional<std::size_t> node = roster.find(id);
    if (node) {
        describePeer(roster.nodes[*node], peer);
        peer.set_relay_key(roster.nodes[*node].record.relayKey);
    }
    // An emulated node's earlier port may be another program's by now.
    peer.set_away(!node || roster.isRevoked(*node) ||
                  (roster.isEmulated() ? !roster.isOnline(*node)
                                       : roster.silence(*node) >= Coordinator::silentAfter));
    if (node && roster.isEmulated() && !roster.nodes[*node].presence.lastHeard) {
        peer.clear_address();
    }
    return peer;
}

Placing::Placing(const Roster& roster, const Ledger& ledger) : roster_(roster), ledger_(ledger) {
    for (std::size_t node = 0; node < roster.nodes.size(); ++node) {
        if (isAtHand(roster, node)) {
            room_[node] = {roomOf(roster, node), 0};
        }
    }
    for (const DocketId& id : ledger.dockets().drawers() | std::views::keys) {
        const Docket* drawer = ledger.dockets().findDrawer(id);
        const Ledger::Usage usage = ledger.usageOf(id);
        for (const std::string& holder :
             drawer != nullptr ? drawer->nodes() : std::vector<std::string>()) {
            if (const auto own = room_.find(roster.find(holder).value_or(SIZE_MAX));
                own != room_.end()) {
                own->second.first -= static_cast<double>(usage.bytes + usage.arrivingBytes) /
                                     static_cast<double>(drawer->code().k);
                ++own->second.second;
            }
        }
    }
}

Result<Code> Placing::codeFor(std::uint64_t bytes, Priority importance) const {
    if (room_.size() < fewestDrawerNodes) {
        return fail(Fault::Unavailable, "case files take at least {} nodes, and {} can hold any",
                    fewestDrawerNodes, room_.size());
    }
    std::vector<Offer> each;
    for (const auto& [node, room] : room_) {
        each.push_back({std::max(room.first, 0.0),
                        roster_.nodes[node].record.camera.batterySeconds.value_or(1e9)});
    }
    const Code site = siteCodeOf(roster_, room_.size());
    const std::size_t widest = std::min(room_.size(), std::clamp<std::size_t>(site.n, 12, 20));
    const std::size_t spare = std::clamp<std::size_t>(site.spare(), 1, widest - 2);
    const Offers offers(each, 0.99);
    Wish wish = wishOf(importance, 0);
    wish.bytes = static_cast<double>(bytes);
    std::optional<Code> code = offers.choose(wish, widest, spare).or_else([&] {
        return offers.choose({wish.bytes, 0, wish.weight}, widest, spare);
    });
    if (!code) {
        return fail(Fault::Refused, "the drive has no room for {} more. Remove some files",
                    formatBytes(wish.bytes));
    }
    // With a k of one, each node would have the whole key.
    return code->k >= 2 ? *code : Code{.n = std::min(widest, 2 * code->n), .k = 2};
}

std::size_t Placing::holdersReady(const Docket& drawer, std::uint64_t bytes) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(drawer.fields.placement().holders(), [&](const std::string& id) {
            const auto own = room_.find(roster_.find(id).value_or(SIZE_MAX));
            return own != room_.end() && own->second.first * static_cast<double>(drawer.code().k) >=
                                             static_cast<double>(bytes);
        }));
}

std::vector<std::size_t> Placing::candidates(double bytes) const {
    std::vector<std::size_t> nodes;
    for (const auto& [node, room] : room_) {
        if (room.first >= bytes) {
            nodes.push_back(node);
        }
    }
    SeededRandom(ledger_.dockets().drawers().size()).shuffle(nodes);
    std::ranges::stable_sort(nodes, {}, [this](std::size_t node) { return room_.at(node).second; });
    return nodes;
}

/// The planner sees the drawer as one more camera, among nodes that only store.
Result<std::vector<std::size_t>> Placing::spread(Code code, std::vector<std::size_t> nodes,
                                                 const std::vector<std::size_t>& kept) const {
    std::erase_if(nodes, [&](std::size_t node) { return std::ranges::contains(kept, node); });
    nodes.resize(std::min(nodes.size(),
                          std::max(std::min(mostCandidates, nodes.size() * 3 / 4), 3 * code.n)));
    nodes.insert(nodes.begin(), kept.begin(), kept.end());
    Fleet fleet;
    for (const std::size_t node : nodes) {
        fleet.push_back({.id = roster_.nodes[node].id(),
                         .position = roster_.nodes[node].record.camera.position,
                         .storageOnly = true});
    }
    fleet.push_back({.id = unusedId(fleet, "drawer"),
                     .position = centreOf(positionsOf(fleet)),
                     .holds = false});
    EarlierPlan earlier;
    if (!kept.empty()) {
        earlier = {fleet, Schedule(fleet.size())};
        earlier.schedule.back().code = code;
        earlier.schedule.back().holders.resize(kept.size());
        std::ranges::iota(earlier.schedule.back().holders, 0U);
    }
    CENTIPEDE_TRY(const Plan plan, replan(fleet, {.code = code, .slots = 1}, earlier));
    std::vector<std::size_t> chosen;
    for (const std::size_t holder : plan.schedule.back().holders) {
        chosen.push_back(nodes[holder]);
    }
    return chosen;
}

Result<proto::Docket> Placing::drawerFor(std::uint64_t bytes, Priority importance) const {
    CENTIPEDE_TRY(const Code code, codeFor(bytes, importance));
    const Docket* emptiest = nullptr;
    const Docket* makeshift = nullptr;
    std::size_t alike = 0;
    for (const auto& [id, kept] : ledger_.dockets().drawers()) {
        const Docket* drawer = ledger_.dockets().findDrawer(id);
        const std::size_t ready = drawer != nullptr ? holdersReady(*drawer, bytes) : 0;
        if (ready == 0 || ready < holdersNeeded(drawer->code())) {
            continue;
        }
        makeshift = makeshift == nullptr || drawer->code() == code ? drawer : makeshift;
        if (drawer->code() == code && ready == code.n && kept.members.size() < fullEnoughDockets) {
            ++alike;
            emptiest = emptiest == nullptr ||
                               ledger_.usageOf(id).bytes < ledger_.usageOf(emptiest->id).bytes
                           ? drawer
                           : emptiest;
        }
    }
    const bool mayOpen = ledger_.dockets().drawers().size() < mostDrawers;
    if (emptiest != nullptr && (!mayOpen || (alike + 1) * code.n > room_.size() ||
                                ledger_.usageOf(emptiest->id).bytes < fullEnoughBytes)) {
        return emptiest->fields;
    }
    const auto holders =
        mayOpen
            ? spread(code, candidates(static_cast<double>(bytes) / static_cast<double>(code.k)), {})
            : fail(Fault::Refused, "the drive has {} drawers already", mostDrawers);
    if (!holders) {
        return makeshift != nullptr
                   ? Result<proto::Docket>(makeshift->fields)
                   : fail(Fault::Refused, "no nodes can take it: {}", holders.error().message);
    }
    proto::Docket draft;
    draft.set_id(toString(roster_.settings.live->random->draw<DocketId>()));
    draft.set_drawer(draft.id());
    toMessage(code, *draft.mutable_placement()->mutable_code());
    draft.mutable_placement()->set_began(toMicros(roster_.strand.wallTime()));
    for (const std::size_t holder : *holders) {
        draft.mutable_placement()->add_holders(roster_.nodes[holder].id().text());
    }
    return draft;
}

bool Placing::hasSpareNodeFor(const Docket& drawer) const {
    const std::uint64_t share = ledger_.usageOf(drawer.id).bytes / drawer.code().k;
    return std::ranges::any_of(candidates(static_cast<double>(share)), [&](std::size_t node) {
        return !drawer.placeOf(roster_.nodes[node].id().text());
    });
}

std::optional<proto::Docket> Placing::without(const Docket& drawer,
                                              const std::set<std::string>& gone) const {
    const std::uint64_t share = ledger_.usageOf(drawer.id).bytes / drawer.code().k;
    std::vector<std::size_t> spares = candidates(static_cast<double>(share));
    std::erase_if(spares, [&](std::size_t node) {
        return drawer.placeOf(roster_.nodes[node].id().text()).has_value();
    });
    std::vector<std::size_t> kept;
    for (const std::string& holder : drawer.fields.placement().holders()) {
        if (const auto node = roster_.find(holder); node && !gone.contains(holder)) {
            kept.push_back(*node);
        }
    }
    // Where there are too few to choose among, all of them are taken.
    std::vector<std::size_t> fresh = spread(drawer.code(), spares, kept).value_or(spares);
    std::erase_if(fresh, [&](std::size_t node) { return std::ranges::contains(kept, node); });
    proto::Docket draft = drawer.fields;
    proto::PlacementRecord& placement = *draft.mutable_placement();
    auto& formers = *placement.mutable_formers();
    auto next = fresh.begin();
    for (std::string& holder : *placement.mutable_holders()) {
        if (gone.contains(holder) && next != fresh.end()) {
            placement.add_formers(std::exchange(holder, roster_.nodes[*next++].id().text()));
            formers.erase(std::remove(formers.begin(), formers.end(), holder), formers.end());
        }
    }
    formers.erase(formers.begin(), formers.end() - std::min(formers.size(), mostFormerHolders));
    placement.set_began(toMicros(roster_.strand.wallTime()));
    return next == fresh.begin() ? std::nullopt : std::optional(std::move(draft));
}

} // namespace centipede::drive
