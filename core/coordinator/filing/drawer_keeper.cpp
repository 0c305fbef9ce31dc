#include "core/coordinator/filing/drawer_keeper.hpp"

#include "core/coordinator/filing/placing.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

/// Nodes take this long to find a coordinator that has just started, and to be in step with it.
constexpr Duration judgedAfter = 8s;

std::string problemIn(const proto::DriveHealth& health) {
    std::size_t lost = 0;
    std::size_t thin = 0;
    for (const proto::DriveHealth::Group& group : health.groups()) {
        const auto spare = group.keepers_size() - static_cast<int>(group.k());
        const auto files = static_cast<std::size_t>(group.files());
        lost += spare < 0 ? files : 0;
        thin += 2 * spare <= static_cast<int>(group.n() - group.k()) ? files : 0;
    }
    if (lost > 0) {
        return fmt::format("Too few holders are in reach to give back {}",
                           countOf(lost, "case file"));
    }
    return thin > 0 ? fmt::format("Half or more of the spare holders of {} are out of reach",
                                  countOf(thin, "case file"))
                    : "";
}

} // namespace

std::vector<const Docket*> DrawerKeeper::drawers() const {
    std::vector<const Docket*> all;
    for (const DocketId& id : ledger_.dockets().drawers() | std::views::keys) {
        if (const Docket* drawer = ledger_.dockets().findDrawer(id)) {
            all.push_back(drawer);
        }
    }
    return all;
}

bool DrawerKeeper::isGone(const std::string& id) const {
    const std::optional<std::size_t> node = roster_.find(id);
    if (node && (roster_.isRetired(*node) || isAtHand(roster_, *node))) {
        return roster_.isRetired(*node);
    }
    const auto last = lastAtHand_.find(node.value_or(SIZE_MAX));
    const Duration away =
        last != lastAtHand_.end() ? roster_.strand.now() - last->second : roster_.uptime();
    // An operator's check replaces whoever was away then.
    return roster_.healing && (away >= roster_.policy.replaceAfter ||
                               roster_.strand.wallTime() - away <= roster_.checked);
}

void DrawerKeeper::review(bool inUse) {
    const std::vector<const Docket*> all = drawers();
    for (std::size_t node = 0; node < roster_.nodes.size() && inUse; ++node) {
        if (isAtHand(roster_, node)) {
            lastAtHand_[node] = roster_.strand.now();
        }
    }
    std::vector<proto::Docket> drafts;
    std::optional<Placing> placing;
    for (const Docket* drawer : reconciler_.isGathering() ? std::vector<const Docket*>() : all) {
        std::set<std::string> gone;
        std::ranges::copy_if(drawer->fields.placement().holders(), std::inserter(gone, gone.end()),
                             std::bind_front(&DrawerKeeper::isGone, this));
        if (!gone.empty() && !placing) {
            placing.emplace(roster_, ledger_);
        }
        if (auto draft = gone.empty() ? std::nullopt : placing->without(*drawer, gone)) {
            drafts.push_back(std::move(*draft));
        } else if (!drawer->fields.placement().formers().empty() && reconciler_.isWhole(*drawer)) {
            drafts.emplace_back(drawer->fields).mutable_placement()->clear_formers();
        }
    }
    // If this fails, the next review finds the same to do.
    std::ignore = ledger_.issue(drafts);
    survey();
}

void DrawerKeeper::tellMates() {
    std::map<std::size_t, std::set<std::string>> mates;
    for (const Docket* drawer : drawers()) {
        const std::vector<std::string> members = drawer->nodes();
        for (const std::string& member : members) {
            if (const auto node = roster_.find(member)) {
                mates[*node].insert(members.begin(), members.end());
            }
        }
    }
    roster_.drawerMates.clear();
    for (const auto& [node, ids] : mates) {
        std::string bytes;
        std::vector<proto::Peer>& peers = roster_.drawerMates[node];
        for (const std::string& id : ids) {
            if (id != roster_.nodes[node].id().text()) {
                bytes += peers.emplace_back(peerOf(roster_, id)).SerializeAsString();
            }
        }
        if (std::exchange(told_[node], bytes) != bytes) {
            roster_.toAssign.insert(node);
        }
    }
}

bool DrawerKeeper::isBehind(const Docket& drawer) const {
    const auto check = static_cast<std::uint64_t>(toMicros(roster_.checked));
    return std::ranges::any_of(drawer.fields.placement().holders(), [&](const std::string& id) {
        const std::optional<std::size_t> node = roster_.find(id);
        if (!node || !isAtHand(roster_, *node)) {
            return isGone(id) && Placing(roster_, ledger_).hasSpareNodeFor(drawer);
        }
        return !reconciler_.isInStep(*node, drawer.id) ||
               (check != 0 && reconciler_.lastCheckOf(*node) != check);
    });
}

bool DrawerKeeper::addGroups(const Docket& drawer, proto::DriveHealth& health) const {
    const Code code = drawer.code();
    std::map<std::uint32_t, const Reconciler::Stock*> stocks;
    std::set<DocketId> lackedBySome;
    for (const std::string& id : drawer.nodes()) {
        const auto node = roster_.find(id);
        const auto* stock = node ? reconciler_.stockOf(*node, drawer.id) : nullptr;
        if (stock != nullptr && roster_.isOnline(*node) &&
            roster_.nodes[*node].presence.reachable != false) {
            stocks[static_cast<std::uint32_t>(*node)] = stock;
            lackedBySome.insert(stock->lacking.begin(), stock->lacking.end());
        }
    }
    std::erase_if(lackedBySome, [&](const DocketId& id) {
        const Docket* content = ledger_.dockets().find(id);
        return content == nullptr || !content->isKept() || content->drawer != drawer.id;
    });
    bool mending = false;
    std::map<std::vector<std::uint32_t>, std::uint64_t> groups;
    const auto add = [&](const DocketId& content, std::uint64_t files) {
        std::vector<std::uint32_t> keepers;
        bool wanted = false;
        for (const auto& [node, stock] : stocks) {
            const bool has = !stock->bare && !stock->lacking.contains(content);
            wanted = wanted || (!has && drawer.placeOf(roster_.nodes[node].id().text()));
            keepers.insert(keepers.end(), has ? 1 : 0, node);
        }
        mending = mending || (files > 0 && wanted && keepers.size() >= code.k);
        groups[keepers] += files;
    };
    add({}, ledger_.usageOf(drawer.id).files - lackedBySome.size());
    for (const DocketId& content : lackedBySome) {
        add(content, 1);
    }
    for (const auto& [keepers, files] : groups) {
        if (files > 0) {
            proto::DriveHealth::Group& group = *health.add_groups();
            group.mutable_keepers()->Assign(keepers.begin(), keepers.end());
            group.set_k(static_cast<std::uint32_t>(code.k));
            group.set_n(static_cast<std::uint32_t>(code.n));
            group.set_files(files);
        }
    }
    return mending;
}

void DrawerKeeper::survey() {
    tellMates();
    proto::DriveHealth health;
    health.set_files(ledger_.asPut().files);
    health.set_put_bytes(ledger_.asPut().bytes);
    bool mending = reconciler_.isGathering();
    for (const Docket* drawer : drawers()) {
        health.set_stored_bytes(health.stored_bytes() + ledger_.usageOf(drawer->id).bytes);
        mending = addGroups(*drawer, health) || mending || isBehind(*drawer);
    }
    health.set_mending(mending);
    health.set_problem(roster_.uptime() < judgedAfter ? "" : problemIn(health));
    roster_.drive = std::move(health);
}

} // namespace centipede::drive
