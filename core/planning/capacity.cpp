#include "core/planning/capacity.hpp"

#include <algorithm>

namespace centipede {

double Capacity::most(double NodeCapacity::* figure) const {
    return std::ranges::max(nodes, {}, figure).*figure;
}

std::size_t Capacity::overloadedLinks() const {
    return static_cast<std::size_t>(
        std::ranges::count_if(nodes, [](const NodeCapacity& node) { return node.linkUse > 1; }));
}

Capacity capacityOf(const Fleet& fleet, const Schedule& schedule, const Assumptions& assumed) {
    Capacity capacity{.equipment = equipmentOf(fleet, assumed),
                      .nodes = std::vector<NodeCapacity>(fleet.size())};
    const auto& [storage, bitrate, link] = capacity.equipment;
    std::vector<NodeCapacity>& nodes = capacity.nodes;
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        const double shardBits = 8 * shardBytes(bitrate[camera], schedule[camera].code);
        for (const std::size_t holder : schedule[camera].holders) {
            ++nodes[holder].held;
            nodes[holder].downlinkBitsPerSecond += shardBits / plannedPartSeconds;
            nodes[camera].uplinkBitsPerSecond += shardBits / plannedPartSeconds;
            nodes[camera].sendingMs += 1000 * shardBits / std::min(link[camera], link[holder]);
        }
    }
    constexpr double boundless = std::numeric_limits<double>::infinity();
    for (std::size_t index = 0; index < fleet.size(); ++index) {
        NodeCapacity& node = nodes[index];
        const double heldPerDay = node.downlinkBitsPerSecond / 8 * secondsPerDay;
        node.daysHeld = node.held == 0 ? boundless : storage[index] / heldPerDay;
        node.writtenBytesPerDay = heldPerDay + spooledBytes(bitrate[index], schedule[index].code) *
                                                   secondsPerDay / plannedPartSeconds;
        node.linkUse = std::max(node.uplinkBitsPerSecond, node.downlinkBitsPerSecond) / link[index];
    }
    for (std::size_t index = 0; index < fleet.size(); ++index) {
        NodeCapacity& node = nodes[index];
        node.daysKept = boundless;
        for (const std::size_t holder : schedule[index].holders) {
            node.daysKept = std::min(node.daysKept, nodes[holder].daysHeld);
        }
    }
    const auto indexOf = [&](auto found) {
        return static_cast<std::size_t>(found - nodes.begin());
    };
    capacity.fullest = indexOf(std::ranges::min_element(nodes, {}, &NodeCapacity::daysHeld));
    capacity.slowest = indexOf(std::ranges::max_element(nodes, {}, &NodeCapacity::sendingMs));
    capacity.busiest = indexOf(std::ranges::max_element(nodes, {}, &NodeCapacity::linkUse));
    return capacity;
}

} // namespace centipede
