#include "core/coordinator/recovery.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/node/messages.hpp"
#include <ranges>

namespace centipede {
namespace {

/// Nodes try to reach the coordinator every three seconds.
constexpr Duration shortestRecovery = 4s;
constexpr Duration longestRecovery = 15s;
constexpr std::size_t mostHoldingsHeard = 4096;

void addFormer(Placed& placed, std::size_t node) {
    if (placed.code.n > 0 && !std::ranges::contains(placed.everyNode(), node)) {
        placed.formers.push_back(node);
    }
}

/// What the holders say of one camera. The account that most of them give is believed.
struct Accounts {
    std::map<std::vector<std::string>, std::vector<const proto::Holding*>> byHolders;
    std::vector<std::size_t> witnesses;

    [[nodiscard]] const proto::Holding& likeliest() const {
        return *std::ranges::max_element(byHolders, {}, [](const auto& each) {
                    return each.second.size();
                })->second.front();
    }
};

} // namespace

std::size_t CatalogRecovery::readmit(const Certificate& peer, const proto::Report& report) {
    const auto known = roster_.find(peer.identity().name);
    CameraRecord record = known ? roster_.nodes[*known].record
                                : CameraRecord{.camera = {.id = CameraId(peer.identity().name)}};
    if (!known) {
        proto::CameraRecord stated;
        *stated.mutable_facts() = report.facts();
        stated.set_key(toString(peer.publicKey()));
        applyRecord(stated, record);
    }
    record.key = peer.publicKey();
    const std::size_t node = roster_.add(std::move(record));
    readmitted_.insert(node);
    hearsay_.erase(node);
    return node;
}

bool CatalogRecovery::wants(std::size_t node, const proto::Report& report) const {
    return roster_.recovering || readmitted_.contains(node) ||
           report.charter_version() > roster_.charter.version();
}

Status CatalogRecovery::take(std::size_t node, const proto::Assignment& kept) {
    CENTIPEDE_CHECK(roster_.adopt(kept.charter()));
    const bool readmitted = readmitted_.erase(node) > 0;
    CameraRecord& record = roster_.nodes[node].record;
    if (readmitted && toArray<PublicKey>(kept.own().key()) == record.key) {
        const CameraRecord heard = record;
        applyRecord(kept.own(), record);
        record.address = heard.address;
        record.head = heard.head ? heard.head : record.head;
        record.firstRecorded = record.firstRecorded ? record.firstRecorded : heard.firstRecorded;
        roster_.noteChanged(node);
    }
    if (roster_.recovering) {
        kept_[node] = kept;
        firstAnswer_ = firstAnswer_.value_or(roster_.strand.now());
        return {};
    }
    return readmitted ? takeLate(node, kept) : Status();
}

void CatalogRecovery::learnOf(const proto::Holding& holding) {
    const CameraId id(holding.camera());
    if (!roster_.find(id.text()) && checkCameraId(id) &&
        toArray<PublicKey>(holding.record().key()) && roster_.nodes.size() < maxFleetSize) {
        const std::size_t node = roster_.add({.camera = {.id = id}});
        applyRecord(holding.record(), roster_.nodes[node].record);
        hearsay_.insert(node);
    }
}

/// One that was away during the recovery may have shards, even of cameras that no other knew of.
Status CatalogRecovery::takeLate(std::size_t node, const proto::Assignment& kept) {
    std::map<std::size_t, Placed> changed;
    for (const proto::Holding& holding : kept.holdings() | std::views::take(mostHoldingsHeard)) {
        learnOf(holding);
        if (const auto camera = roster_.find(holding.camera()); camera && camera != node) {
            const Placed& known = roster_.nodes[*camera].placed;
            const Placed told = fromMessage(roster_, holding.placement());
            Placed& placed = changed.try_emplace(*camera, known).first->second;
            placed.code = known.code.n > 0 ? known.code : told.code;
            placed.leastK = known.leastK > 0
                                ? std::min(known.leastK, std::max<std::size_t>(told.leastK, 1))
                                : told.leastK;
            placed.mostK = std::max(known.mostK, told.mostK);
            addFormer(placed, node);
        }
    }
    return changed.empty() ? Status() : roster_.place(changed, roster_.epoch + 1);
}

bool CatalogRecovery::hasHeardEveryone() const {
    const auto answered = [this](const proto::Peer& peer) {
        const auto node = roster_.find(peer.id());
        return node && kept_.contains(*node);
    };
    return std::ranges::all_of(kept_, [&](const auto& each) {
        return std::ranges::all_of(each.second.holders(), answered) &&
               std::ranges::all_of(each.second.others(), answered);
    });
}

Status CatalogRecovery::review() {
    if (!roster_.recovering) {
        return {};
    }
    const Duration waited = roster_.strand.now() - firstAnswer_.value_or(roster_.strand.now());
    return waited >= (hasHeardEveryone() ? shortestRecovery : longestRecovery) ? conclude()
                                                                               : Status();
}

Status CatalogRecovery::conclude() {
    std::map<std::string, Accounts> accounts;
    std::vector<Epoch> epochs{roster_.epoch};
    for (const auto& [node, kept] : kept_) {
        std::set<std::string> voted;
        for (const proto::Holding& holding :
             kept.holdings() | std::views::take(mostHoldingsHeard)) {
            if (!roster_.isRevoked(node) && voted.insert(holding.camera()).second) {
                const auto& holders = holding.placement().holders();
                accounts[holding.camera()].byHolders[{holders.begin(), holders.end()}].push_back(
                    &holding);
                accounts[holding.camera()].witnesses.push_back(node);
            }
        }
        epochs.push_back(std::min<Epoch>(kept.epoch(), maxSequence));
    }
    for (const auto& [id, account] : accounts) {
        learnOf(account.likeliest());
    }
    std::map<std::size_t, Placed> placements;
    for (const auto& [id, account] : accounts) {
        if (const auto camera = roster_.find(id)) {
            Placed& placed = placements[*camera] =
                fromMessage(roster_, account.likeliest().placement());
            std::ranges::for_each(account.witnesses,
                                  [&](std::size_t node) { addFormer(placed, node); });
            std::erase(placed.holders, *camera);
        }
    }
    CENTIPEDE_CHECK(roster_.place(placements, std::ranges::max(epochs) + 1));
    CENTIPEDE_CHECK(roster_.endRecovery());
    log(LogLevel::Info, "the catalog is rebuilt from {}", countOf(kept_.size(), "node"));
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        if (!kept_.contains(node)) {
            readmitted_.insert(node);
        }
    }
    kept_.clear();
    return {};
}

} // namespace centipede
