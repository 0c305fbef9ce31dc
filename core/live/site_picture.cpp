#include "core/live/site_picture.hpp"

#include "core/base/text.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"

namespace centipede {

SiteConfig configOf(const proto::Overview& overview) {
    SiteConfig config{.name = printable(overview.name())};
    for (const proto::Overview::Node& node : overview.nodes()) {
        Placement placement{.code = fromMessage(node.code()),
                            .holders = {node.holders().begin(), node.holders().end()}};
        const bool placed =
            placement.code.isValid() && placement.holders.size() == placement.code.n &&
            std::cmp_less(std::ranges::max(placement.holders), overview.nodes_size());
        if (placed && (!config.plan.code || node.treatment().code().n() == 0)) {
            config.plan.code = placement.code;
        }
        config.schedule.push_back(placed ? std::move(placement) : Placement());
        config.fleet.push_back({.id = CameraId(node.id()),
                                .name = node.record().facts().name(),
                                .storageOnly = !placed});
        applyFacts(node.record().facts(), config.fleet.back());
        applyTreatment(node.treatment(), config.fleet.back());
        config.fleet.back().circle = printable(node.record().circle());
    }
    config.plan.adaptive = overview.charter().adaptive() && overview.nodes_size() > 2;
    for (const std::vector<std::size_t>& owners : ownersByHolder(config.schedule)) {
        config.plan.slots = std::max(
            {config.plan.slots.value_or(1), owners.size(), config.plan.code.value_or(Code()).n});
    }
    if (!config.plan.code) {
        config.schedule.clear();
    }
    return config;
}

std::shared_ptr<const Plan> planIn(const proto::Overview& overview, const SiteConfig& config) {
    if (config.schedule.empty()) {
        return nullptr;
    }
    std::vector<std::size_t> slots;
    for (int node = 0; const std::vector<std::size_t>& owners : ownersByHolder(config.schedule)) {
        slots.push_back(std::max<std::size_t>(overview.nodes(node++).slots(), owners.size()));
    }
    return std::make_shared<const Plan>(assess(config.fleet, config.schedule, std::move(slots)));
}

SiteHealth healthOf(const proto::Overview& overview) {
    using enum CameraHealth::State;
    SiteHealth health{.epoch = overview.epoch(), .problem = printable(overview.problem(), 800)};
    for (const proto::Overview::Node& node : overview.nodes()) {
        const bool gone = node.state() == proto::Overview::Node::SILENT ||
                          node.standing() == proto::Overview::Node::REVOKED;
        health.cameras.push_back({.state = gone ? Silent
                                           : node.state() == proto::Overview::Node::ONLINE
                                               ? Online
                                               : Unheard,
                                  .recording = node.recording(),
                                  .head = fromMessage(node.record().head()),
                                  .heldBytes = node.held_bytes(),
                                  .waitingParts = static_cast<std::size_t>(node.waiting_parts()),
                                  .problem = printable(node.problem(), 800)});
    }
    return health;
}

} // namespace centipede
