// The Centipede paper's storage and delay limits (its equations 3 to 5), in whole numbers, so that
// sums can be kept up to date without drifting. A plain value.
#pragma once

#include "core/planning/adaptive.hpp"
#include "core/planning/provision.hpp"

namespace centipede {

struct Limits {
    /// For each camera.
    std::vector<Code> codes;
    std::vector<std::size_t> slots;
    /// The node that each camera runs on. Empty where each is its own.
    std::vector<std::size_t> hosts;

    /// A number for each node's delay circle. Empty unless some camera's code has groups, and some
    /// nodes share a circle.
    std::vector<std::size_t> circles;
    /// For adaptive codes: what each node offers, and the least that each camera takes.
    std::vector<Offer> offers;
    std::vector<Offer> demands;

    /// Stated or assumed. Some strategies take turns by it.
    std::vector<double> bitsPerSecond;

    /// What one holder keeps of each camera, and what each node can keep. Empty for no limit.
    std::vector<std::int64_t> blockBytes;
    std::vector<std::int64_t> capacityBytes;
    double meanCapacityBytes = 0;

    /// One shard of each camera's part, and each node's link. Empty for no limit.
    std::vector<double> shardBits;
    std::vector<double> linkBitsPerSecond;
    double fastestLink = 0;
    std::int64_t maxDelayNs = 0;

    [[nodiscard]] bool suits(std::size_t owner, std::size_t holder) const {
        return demands.empty() || (offers[holder].freeBytes >= demands[owner].freeBytes &&
                                   offers[holder].batterySeconds >= demands[owner].batterySeconds);
    }
    [[nodiscard]] bool limitsBytes() const { return !blockBytes.empty(); }
    [[nodiscard]] bool limitsDelay() const { return !shardBits.empty(); }
    [[nodiscard]] std::int64_t blockOf(std::size_t owner) const {
        return limitsBytes() ? blockBytes[owner] : 0;
    }

    /// A shard goes at the rate of the slower of the two links.
    [[nodiscard]] std::int64_t delayNs(std::size_t owner, std::size_t holder) const {
        return limitsDelay() ? delayAtNs(owner, linkBitsPerSecond[holder]) : 0;
    }
    [[nodiscard]] std::int64_t leastDelayNs(std::size_t owner) const {
        return delayAtNs(owner, fastestLink);
    }

private:
    [[nodiscard]] std::int64_t delayAtNs(std::size_t owner, double holderLink) const;
};

Limits limitsFor(const Fleet& fleet, const PlanRequest& request, const Provision& provision);

} // namespace centipede
