#include "core/planning/limits.hpp"

#include "core/planning/circles.hpp"

#include <algorithm>
#include <numeric>

namespace centipede {
namespace {

/// Small enough that 200,000 of them add up without overflow.
std::int64_t summable(double value) {
    return static_cast<std::int64_t>(std::min(value, 4e13));
}

std::vector<std::size_t> numberCircles(const Fleet& fleet) {
    const auto shared = membersOfCircles(circlesOf(fleet));
    std::vector<std::size_t> numbers(shared.empty() ? 0 : fleet.size());
    std::ranges::iota(numbers, 0U);
    for (const std::vector<std::size_t>& members : shared) {
        for (const std::size_t member : members) {
            numbers[member] = members.front();
        }
    }
    return numbers;
}

} // namespace

std::int64_t Limits::delayAtNs(std::size_t owner, double holderLink) const {
    return summable(1e9 * shardBits[owner] / std::min(linkBitsPerSecond[owner], holderLink));
}

Limits limitsFor(const Fleet& fleet, const PlanRequest& request, const Provision& provision) {
    Limits limits{.codes = provision.codes, .slots = provision.slots};
    const Equipment equipment = equipmentOf(fleet, request.assumed);
    limits.bitsPerSecond = equipment.bitsPerSecond.values;
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        const double shard = shardBytes(equipment.bitsPerSecond[node], limits.codes[node]);
        if (request.keepDays) {
            const double parts = *request.keepDays * secondsPerDay / plannedPartSeconds;
            limits.blockBytes.push_back(summable(std::ceil(shard * parts)));
            limits.capacityBytes.push_back(static_cast<std::int64_t>(equipment.storageBytes[node]));
            limits.meanCapacityBytes +=
                equipment.storageBytes[node] / static_cast<double>(fleet.size());
        }
        if (request.maxDelayMs) {
            limits.shardBits.push_back(8 * shard);
        }
    }
    if (std::ranges::any_of(fleet,
                            [](const Camera& camera) { return camera.host != CameraId(); })) {
        const std::map<CameraId, std::size_t> indexOf = indexById(fleet);
        for (const Camera& camera : fleet) {
            limits.hosts.push_back(
                indexOf.at(indexOf.contains(camera.host) ? camera.host : camera.id));
        }
    }
    if (std::ranges::any_of(limits.codes, &Code::isLocal)) {
        limits.circles = numberCircles(fleet);
    }
    if (request.adaptive) {
        limits.offers = offersOf(fleet, equipment, provision.code);
        limits.demands = demandsOf(fleet, equipment, limits.offers, limits.codes, limits.slots);
    }
    if (request.maxDelayMs) {
        limits.linkBitsPerSecond = equipment.linkBitsPerSecond.values;
        limits.fastestLink = std::ranges::max(limits.linkBitsPerSecond);
        limits.maxDelayNs = summable(*request.maxDelayMs * 1e6);
    }
    return limits;
}

} // namespace centipede
