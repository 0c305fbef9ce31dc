#include "core/live/pulse.hpp"

#include <algorithm>

namespace centipede {
namespace {

bool reports(const proto::Overview::Node& node) {
    return node.state() == proto::Overview::Node::ONLINE;
}

} // namespace

Pulse pulseOf(const proto::Overview& overview) {
    Pulse pulse;
    for (const proto::Overview::Node& node : overview.nodes()) {
        const bool active = node.standing() == proto::Overview::Node::ACTIVE;
        pulse.cameras += active && !node.record().facts().storage_only() ? 1U : 0U;
        pulse.recording += node.recording() ? 1U : 0U;
        pulse.missingShards += node.missing_shards();
        pulse.lostParts += node.lost_parts();
        const bool thin = std::ranges::any_of(node.holders(), [&](std::uint32_t holder) {
            return std::cmp_greater_equal(holder, overview.nodes_size()) ||
                   !reports(overview.nodes(static_cast<int>(holder)));
        });
        const bool unchecked = overview.healing() && !node.whole() && node.lost_parts() == 0;
        pulse.unsettled += thin || unchecked || node.missing_shards() > 0 ? 1U : 0U;
        if (reports(node)) {
            pulse.unprotectedSeconds =
                std::max(pulse.unprotectedSeconds, node.condition().unprotected_ms() / 1000.0);
            pulse.carriedBytes += static_cast<double>(node.condition().carried_bytes());
            pulse.heldBytes += static_cast<double>(node.held_bytes());
            pulse.roomBytes += node.slots() > 0 ? node.record().facts().storage_bytes() : 0;
        }
    }
    return pulse;
}

void TrafficMeter::add(const proto::Overview& overview) {
    const WallTime now = fromMicros(overview.time());
    if (!totals_.empty() && now == totals_.back().first) {
        return;
    }
    Traffic total = totals_.empty() ? Traffic() : totals_.back().second;
    for (const proto::Overview::Node& node : overview.nodes()) {
        if (!reports(node)) {
            continue;
        }
        const proto::Condition& counters = node.condition();
        Counted& counted = nodes_.try_emplace(node.id(), counters, now).first->second;
        const auto gain = [&](std::uint64_t (proto::Condition::*count)() const) {
            const std::uint64_t before = (counted.last.*count)();
            return (counters.*count)() - ((counters.*count)() >= before ? before : 0);
        };
        const auto received = static_cast<double>(gain(&proto::Condition::received_bytes));
        const auto repaired = static_cast<double>(gain(&proto::Condition::repair_bytes_read));
        total.stored += received;
        total.repaired += repaired;
        total.served += static_cast<double>(gain(&proto::Condition::served_bytes));
        rebuilt_ += gain(&proto::Condition::rebuilt_shards);
        counted.received += received;
        counted.lastRepair = repaired > 0 ? now : counted.lastRepair;
        counted.last = counters;
    }
    // The coordinator's clock can be set back.
    std::erase_if(totals_, [now](const auto& each) { return each.first > now; });
    totals_.emplace_back(now, total);
    while (totals_.size() > 2 && now - totals_[1].first >= averagedOver) {
        totals_.pop_front();
    }
}

Traffic TrafficMeter::rates() const {
    if (totals_.size() < 2) {
        return {};
    }
    const auto& [began, first] = totals_.front();
    const auto& [ended, last] = totals_.back();
    const double scale = 8 / std::max(toSeconds(ended - began), 1.0);
    return {.stored = (last.stored - first.stored) * scale,
            .repaired = (last.repaired - first.repaired) * scale,
            .served = (last.served - first.served) * scale};
}

bool TrafficMeter::isRepairing(const std::string& node) const {
    const auto counted = nodes_.find(node);
    return counted != nodes_.end() && totals_.back().first - counted->second.lastRepair < 2s;
}

std::optional<TrafficMeter::Outlook> TrafficMeter::outlook(const proto::Overview& overview) const {
    std::optional<Outlook> least;
    for (const proto::Overview::Node& node : overview.nodes()) {
        const auto counted = nodes_.find(node.id());
        const double room = node.record().facts().storage_bytes();
        if (!reports(node) || counted == nodes_.end() || counted->second.received == 0 ||
            room <= 0 || fromMicros(overview.time()) - counted->second.since < averagedOver) {
            continue;
        }
        const double rate = counted->second.received /
                            toSeconds(fromMicros(overview.time()) - counted->second.since);
        const Outlook own{room / rate,
                          std::max(room - static_cast<double>(node.held_bytes()), 0.0) / rate};
        least = Outlook{std::min(own.keptSeconds, least.value_or(own).keptSeconds),
                        std::min(own.leftSeconds, least.value_or(own).leftSeconds)};
    }
    return least;
}

} // namespace centipede
