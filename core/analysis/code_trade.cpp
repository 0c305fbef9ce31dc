#include "core/analysis/code_trade.hpp"

#include "core/base/parallel.hpp"
#include "core/coding/pieces.hpp"
#include "core/node/assignment.hpp"

#include <algorithm>
#include <mutex>

namespace centipede {
namespace {

RepairCost costOfShard(Code code, std::size_t shard, std::span<const std::string> circles) {
    const auto isNear = [&](std::size_t other) {
        return other != shard && !circles[shard].empty() && circles[other] == circles[shard];
    };
    RepairCost cost;
    if (const ShardMask group = code.groupOf(shard); group != 0) {
        for (const ShardMask piece : piecesOf(group & ~maskOf(shard), circles)) {
            const bool near = isNear(shardsIn(piece).front());
            cost.read += std::popcount(piece);
            cost.received += near ? std::popcount(piece) : 1;
            cost.crossed += near ? 0 : 1;
        }
        return cost;
    }
    const auto k = static_cast<double>(code.k);
    cost = {k, k, k};
    for (std::size_t other = 0; other < circles.size(); ++other) {
        cost.crossed -= isNear(other) && cost.crossed > 0 ? 1 : 0;
    }
    return cost;
}

void addTo(RepairCost& total, const RepairCost& cost, double weight) {
    total.read += weight * cost.read;
    total.received += weight * cost.received;
    total.crossed += weight * cost.crossed;
}

RepairCost repairCostOf(const Fleet& fleet, const Placement& placement) {
    std::vector<std::string> circles;
    for (const std::size_t holder : placement.holders) {
        circles.push_back(fleet[holder].circle);
    }
    RepairCost mean;
    for (std::size_t shard = 0; shard < circles.size(); ++shard) {
        addTo(mean, costOfShard(placement.code, shard, circles),
              1 / static_cast<double>(circles.size()));
    }
    return mean;
}

} // namespace

CodePoint weighCode(const Fleet& fleet, const PlanRequest& request,
                    std::shared_ptr<const Plan> plan) {
    const Equipment equipment = equipmentOf(fleet, request.assumed);
    double video = 0;
    double stored = 0;
    double shards = 0;
    RepairCost bytes;
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        const Placement& placement = plan->schedule[camera];
        const double own = static_cast<double>(placement.code.n) *
                           shardBytes(equipment.bitsPerSecond[camera], placement.code);
        video += equipment.bitsPerSecond[camera] / 8 * plannedPartSeconds;
        stored += own;
        shards += static_cast<double>(placement.code.n);
        addTo(bytes, repairCostOf(fleet, placement), own);
    }
    CodePoint point{.request = request, .plan = std::move(plan), .storage = stored / video};
    addTo(point.repair, bytes, 1 / stored);
    point.repairSeconds = 8 * bytes.received / shards * secondsPerDay / plannedPartSeconds /
                          Policy().repairBitsPerSecond;
    return point;
}

std::string titleOf(const CodePoint& point) {
    return point.request.adaptive ? "By priority"
                                  : titleOf(point.request.code.value_or(point.plan->code()));
}

Result<std::vector<CodePoint>> compareCodes(const Fleet& fleet, const PlanRequest& request,
                                            std::shared_ptr<const Plan> plan,
                                            const Progress& progress) {
    const std::optional<Code> own = siteCodeOf(fleet, request);
    const std::size_t others = countChoices(fleet);
    std::vector<PlanRequest> requests;
    const auto add = [&](std::optional<Code> code) {
        PlanRequest other = request;
        other.code = code;
        other.adaptive = !code;
        other.slots.reset();
        other.strategy = request.strategy == Strategy::Given ? Strategy::Spread : request.strategy;
        if (request.adaptive ? code.has_value() : code != own) {
            requests.push_back(other);
        }
    };
    add(usualCodeFor(others));
    // Each locally repairable code beside the Reed-Solomon one of its size.
    add(others >= 12 ? localCode(8, 2, 2) : others >= 7 ? localCode(4, 2, 1) : localCode(2, 2, 0));
    add(Code{.n = 20, .k = 12});
    add(localCode(12, 3, 5));
    add(std::nullopt);
    std::vector<CodePoint> points(requests.size());
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(progress.step("Planning with other codes", 0, points.size()));
    CENTIPEDE_CHECK(runInParallel(points.size(), [&](std::size_t index) {
        if (auto made = makePlan(fleet, requests[index], {.stop = progress.stop})) {
            points[index] =
                weighCode(fleet, requests[index], std::make_shared<const Plan>(std::move(*made)));
        }
        const std::scoped_lock lock(mutex);
        return progress.step("Planning with other codes", ++done, points.size());
    }));
    std::erase_if(points, [](const CodePoint& point) { return !point.plan; });
    points.insert(points.begin(), weighCode(fleet, request, std::move(plan)));
    return points;
}

} // namespace centipede
