#include "core/analysis/trade.hpp"

#include "core/base/parallel.hpp"
#include "core/planning/capacity.hpp"

#include <algorithm>
#include <mutex>
#include <set>

namespace centipede {
namespace {

/// If every card were filled to the brim, or held a shard of every other camera.
double longestDays(const Fleet& fleet, const Assumptions& assumed, std::span<const Code> codes) {
    const Equipment equipment = equipmentOf(fleet, assumed);
    std::vector<double> daily;
    double all = 0;
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        daily.push_back(shardBytes(equipment.bitsPerSecond[node], codes[node]) * secondsPerDay /
                        plannedPartSeconds);
        all += daily.back() * static_cast<double>(codes[node].n);
    }
    const double oneOfEach = std::ranges::fold_left(daily, 0.0, std::plus());
    double fits = 0;
    double overflows = maxKeepDays;
    for (int step = 0; step < 50; ++step) {
        const double days = (fits + overflows) / 2;
        double usable = 0;
        for (std::size_t node = 0; node < fleet.size(); ++node) {
            usable += std::min(equipment.storageBytes[node], days * (oneOfEach - daily[node]));
        }
        (usable * (1 + 1e-9) >= days * all ? fits : overflows) = days;
    }
    return std::max(fits, 0.001);
}

double roundedDown(double days) {
    const double scale = std::pow(10, 2 - std::floor(std::log10(days)));
    return std::floor(days * scale) / scale;
}

} // namespace

Result<std::vector<TradePoint>> tradeDaysForRadius(const Fleet& fleet, const PlanRequest& request,
                                                   const Progress& progress) {
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    const auto n = static_cast<double>(provision.code.n);
    const double longest = longestDays(fleet, request.assumed, provision.codes);
    // Whole numbers of slots, where the cards are alike.
    std::set<double> slots;
    for (const double multiple : {1.0, 1.08, 1.25, 1.5, 2.0, 3.0, 4.0}) {
        slots.insert(std::min(std::ceil(n * multiple), static_cast<double>(fleet.size() - 1)));
    }
    std::vector<TradePoint> points;
    for (const double each : slots) {
        PlanRequest& wanted = points.emplace_back(request).request;
        wanted.code = provision.code;
        wanted.slots.reset();
        wanted.keepDays = roundedDown(std::min(longest * n / each, maxKeepDays));
        wanted.strategy = request.strategy == Strategy::Given ? Strategy::Spread : request.strategy;
    }
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(progress.step("Planning for other retentions", 0, points.size()));
    CENTIPEDE_CHECK(runInParallel(points.size(), [&](std::size_t index) {
        TradePoint& point = points[index];
        if (auto made = makePlan(fleet, point.request, {.stop = progress.stop})) {
            point.daysKept = capacityOf(fleet, made->schedule, request.assumed).daysKept();
            point.plan = std::make_shared<const Plan>(std::move(*made));
        }
        const std::scoped_lock lock(mutex);
        return progress.step("Planning for other retentions", ++done, points.size());
    }));
    std::ranges::stable_sort(points, std::greater(), &TradePoint::daysKept);
    std::vector<TradePoint> best;
    for (TradePoint& point : points) {
        if (point.plan &&
            (best.empty() || point.plan->safeRadiusM() >= best.back().plan->safeRadiusM() + 1)) {
            best.push_back(std::move(point));
        }
    }
    return best;
}

} // namespace centipede
