#include "core/coordinator/dock.hpp"

#include "core/base/text.hpp"
#include "core/coordinator/assignments.hpp"
#include "core/relay/shelters.hpp"

#include <ranges>

namespace centipede {
namespace {

constexpr int mostTidingsAtOnce = 256;
constexpr std::size_t mostCamerasGuessed = 8;
/// Word is in doubt once it is this much older than a neighbour's, or this old.
constexpr Duration wordBehind = 30s;
constexpr Duration wordStale = 6h;
constexpr int reviewsInDoubt = 10;

void describeCorrespondent(const Roster& roster, std::size_t node, proto::Peer& peer) {
    const Enrolled& self = roster.nodes[node];
    describePeer(self, peer);
    peer.set_lat(self.record.camera.position.lat);
    peer.set_lon(self.record.camera.position.lon);
    peer.set_carrier(roster.isCarrier(node));
}

} // namespace

void Dock::review() {
    std::map<std::size_t, GeoPoint> positions;
    for (std::size_t node = 0; node < roster_.nodes.size() && roster_.healing; ++node) {
        const Camera& camera = roster_.nodes[node].record.camera;
        if (camera.host.text().empty() && !roster_.isRetired(node) && !roster_.isArchive(node) &&
            !roster_.isCarrier(node)) {
            positions.emplace_hint(positions.end(), node, camera.position);
        }
    }
    roster_.neighbourhoods.follow(std::move(positions), roster_.strand.now());
    doubtOldWord();
}

/// A node that was destroyed while it was cut off must not pass for running.
void Dock::doubtOldWord() {
    const WallTime now = roster_.strand.wallTime();
    bool anyCutOff = false;
    for (auto& [node, reviews] : doubts_) {
        std::optional<WallTime>& word = roster_.nodes[node].presence.relayed;
        const auto isAhead = [&](std::size_t other) {
            const std::optional<WallTime> theirs =
                roster_.isOnline(other) ? now : roster_.nodes[other].presence.relayed;
            return doubts_.contains(other) && theirs > word.value_or(now) + wordBehind;
        };
        const bool doubted =
            word && (now - *word > wordStale ||
                     std::ranges::any_of(roster_.neighbourhoods.around(
                                             node, roster_.nodes[node].record.camera.position),
                                         isAhead));
        reviews = doubted ? reviews + 1 : 0;
        if (reviews >= reviewsInDoubt) {
            word.reset();
            roster_.reassignAround(node);
        }
        anyCutOff = anyCutOff || word;
    }
    if (!anyCutOff) {
        doubts_.clear();
    }
}

proto::Exchange Dock::answer(const Certificate& relay, const proto::Exchange& question) {
    proto::Exchange answer;
    answer.mutable_stances()->Resize(std::min(question.offers_size(), mostTidingsAtOnce),
                                     proto::Exchange::WANTED);
    for (const proto::Bundle& bundle : question.bundles() | std::views::take(mostTidingsAtOnce)) {
        const Result<proto::Receipt> receipt = take(relay, bundle);
        answer.add_stances(receipt || receipt.error().fault != Fault::Corrupt
                               ? proto::Exchange::HAD
                               : proto::Exchange::LATER);
        if (receipt) {
            *answer.add_receipts() = *receipt;
        }
    }
    return answer;
}

Result<proto::Receipt> Dock::take(const Certificate& relay, const proto::Bundle& bundle) {
    const LiveSettings& live = *roster_.settings.live;
    if (!checker_) {
        checker_.emplace(live.authority.certificate);
    }
    CENTIPEDE_TRY(const BundleChecker::Checked checked, checker_->check(bundle, relay));
    CENTIPEDE_TRY(const auto opened,
                  BundleKey::open(checked.label, bundle.sealed(), *roster_.relayKey));
    const PublicKey& key = checked.source.publicKey();
    const std::optional<std::size_t> node = roster_.find(checked.label.source());
    proto::Tidings tidings;
    const bool believed = node && roster_.nodes[*node].record.key.value_or(key) == key &&
                          !roster_.isRevoked(key) && tidings.ParseFromString(opened.second);
    return opened.first.receipt(idOf(checked.label), believed ? note(*node, tidings) : "",
                                *live.random);
}

std::string Dock::note(std::size_t node, const proto::Tidings& tidings) {
    Presence& presence = roster_.nodes[node].presence;
    const WallTime now = roster_.strand.wallTime();
    const WallTime time = std::min(fromMicros(tidings.time()), now);
    doubts_.try_emplace(node);
    if (roster_.isOnline(node) ||
        time <= presence.relayed.value_or(presence.lastHeard ? now - roster_.silence(node)
                                                             : earliestTime)) {
        return {};
    }
    doubts_[node] = 0;
    if (!std::exchange(presence.relayed, time)) {
        roster_.reassignAround(node);
    }
    presence.condition.set_carried_bytes(tidings.carried_bytes());
    presence.condition.clear_sheltered_radius_m();
    if (tidings.has_sheltered_radius_m()) {
        presence.condition.set_sheltered_radius_m(tidings.sheltered_radius_m());
    }
    proto::Assignment assignment;
    const bool stale =
        tidings.epoch() != roster_.epoch || tidings.charter_version() != roster_.charter.version();
    return stale && fillAssignment(roster_, node, assignment) ? assignment.SerializeAsString() : "";
}

void addRelaying(const Roster& roster, std::size_t node, proto::Assignment& assignment) {
    const Enrolled& self = roster.nodes[node];
    // Holders that are cut off will be replaced. Sending in to them is worth it only if too few are
    // left.
    const bool tooFew =
        std::cmp_greater(std::ranges::count_if(self.placed.holders,
                                               [&](std::size_t holder) {
                                                   return roster.nodes[holder].presence.away;
                                               }),
                         self.placed.code.spare());
    for (int shard = 0; shard < assignment.holders_size(); ++shard) {
        const std::size_t holder = self.placed.holders[static_cast<std::size_t>(shard)];
        const Presence& presence = roster.nodes[holder].presence;
        proto::Peer& peer = *assignment.mutable_holders(shard);
        describeCorrespondent(roster, holder, peer);
        peer.set_relay_key(roster.nodes[holder].record.relayKey);
        peer.set_away(presence.away && !(tooFew && presence.relayed));
    }
    proto::Assignment::Relaying& relaying = *assignment.mutable_relaying();
    relaying.set_coordinator_key(roster.relayKey ? toString(roster.relayKey->publicKey()) : "");
    relaying.set_carrier(roster.isCarrier(node));
    std::vector<std::size_t> peers =
        roster.neighbourhoods.around(node, self.record.camera.position);
    for (const std::string& carrier : roster.charter.carriers()) {
        peers.push_back(roster.find(carrier).value_or(node));
    }
    for (const std::size_t peer : peers) {
        if (peer != node && !roster.isRetired(peer) &&
            roster.nodes[peer].id() != self.record.camera.host) {
            describeCorrespondent(roster, peer, *relaying.add_peers());
        }
    }
}

Result<proto::Charter> withCarrier(const Roster& roster, const std::string& id) {
    proto::Charter charter = roster.charter;
    if (std::ranges::contains(charter.carriers(), id)) {
        return charter;
    }
    if (roster.find(id) || std::ranges::contains(charter.archiving().archives(), id)) {
        return fail(Fault::BadInput, "{} has another job in the site. Choose a new id", quote(id));
    }
    const auto serving = std::ranges::count_if(charter.carriers(), [&](const std::string& each) {
        return roster.find(each) && !roster.isRetired(*roster.find(each));
    });
    if (serving >= mostCarriers || charter.carriers_size() >= 10 * mostCarriers) {
        return fail(Fault::Refused, "a site has at most {} carriers at once, and {} ids for them",
                    mostCarriers, 10 * mostCarriers);
    }
    charter.add_carriers(id);
    return charter;
}

double radiusAmong(const Roster& roster, const std::vector<std::size_t>& nodes) {
    const std::set<std::size_t> within(nodes.begin(), nodes.end());
    const auto positionOf = [&](std::size_t node) {
        return roster.nodes[node].record.camera.position;
    };
    std::optional<double> least;
    const auto records = [&](std::size_t node) { return roster.nodes[node].placed.isComplete(); };
    for (const std::size_t camera :
         nodes | std::views::filter(records) | std::views::take(mostCamerasGuessed)) {
        std::vector<std::optional<GeoPoint>> places;
        std::vector<GeoPoint> candidates;
        for (const std::size_t holder : roster.nodes[camera].placed.holders) {
            places.push_back(within.contains(holder) ? std::optional(positionOf(holder))
                                                     : std::nullopt);
        }
        for (const std::size_t neighbour :
             roster.neighbourhoods.around(camera, positionOf(camera))) {
            if (within.contains(neighbour)) {
                candidates.push_back(positionOf(neighbour));
            }
        }
        const double own =
            chooseShelters(roster.nodes[camera].placed.code, places, candidates).safeRadiusM;
        least = std::min(least.value_or(own), own);
    }
    return least.value_or(0);
}

} // namespace centipede
