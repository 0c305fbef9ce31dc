#include "core/analysis/survival.hpp"

#include "core/base/parallel.hpp"
#include "core/base/random.hpp"

#include <algorithm>
#include <mutex>

namespace centipede {
namespace {

constexpr std::size_t mostCentres = 200;
constexpr std::size_t radiusSteps = 32;

/// Far enough to show the fall: nine cameras in ten lie within two thirds of it from the middle.
double largestRadiusM(const Ground& ground) {
    std::vector<double> distances =
        ground.distancesM(centreOf(withoutOutliers(ground.positions())));
    std::ranges::sort(distances);
    return std::max(1.5 * distances[(distances.size() - 1) * 9 / 10], 100.0);
}

} // namespace

Result<std::vector<Rival>> planRivals(const Fleet& fleet, const PlanRequest& request,
                                      std::shared_ptr<const Plan> plan, const Progress& progress) {
    constexpr std::size_t largestForAll = 30'000;
    std::vector<Rival> rivals{{request.strategy, std::move(plan)}};
    for (const Strategy strategy :
         {Strategy::Spread, Strategy::Gec, Strategy::KMeans, Strategy::Random}) {
        const bool slow = strategy == Strategy::Spread || strategy == Strategy::Gec;
        if (strategy != request.strategy && (!slow || fleet.size() <= largestForAll)) {
            rivals.push_back({strategy, nullptr});
        }
    }
    std::mutex mutex;
    std::size_t done = 0;
    CENTIPEDE_CHECK(progress.step("Planning by the other strategies", 0, rivals.size() - 1));
    CENTIPEDE_CHECK(runInParallel(rivals.size() - 1, [&](std::size_t index) -> Status {
        Rival& rival = rivals[index + 1];
        PlanRequest theirs = request;
        theirs.strategy = rival.strategy;
        theirs.code = siteCodeOf(fleet, request);
        if (auto made = makePlan(fleet, theirs, {.stop = progress.stop})) {
            rival.plan = std::make_shared<const Plan>(std::move(*made));
        }
        const std::scoped_lock lock(mutex);
        return progress.step("Planning by the other strategies", ++done, rivals.size() - 1);
    }));
    std::erase_if(rivals, [](const Rival& rival) { return !rival.plan; });
    return rivals;
}

Result<Survival> survivalOf(const Ground& ground, std::span<const Rival> rivals, double falloff,
                            const Progress& progress) {
    std::vector<const Schedule*> schedules;
    for (const Rival& rival : rivals) {
        schedules.push_back(&rival.plan->schedule);
    }
    std::vector<GeoPoint> centres;
    for (std::size_t node = 0; node < ground.size(); ++node) {
        if (!(*schedules.front())[node].holders.empty()) {
            centres.push_back(ground.positions()[node]);
        }
    }
    const auto cameras = static_cast<double>(centres.size());
    SeededRandom(1).shuffle(centres);
    centres.resize(std::min(centres.size(), mostCentres));

    Survival survival{.centres = centres.size()};
    const double largest = largestRadiusM(ground);
    std::vector<Attack> attacks;
    for (std::size_t step = 1; step <= radiusSteps; ++step) {
        const double radius =
            survival.radiiM.emplace_back(largest * static_cast<double>(step) / radiusSteps);
        for (const GeoPoint centre : centres) {
            attacks.push_back(
                {{centre, radius, falloff > 0 ? std::optional(falloff * radius) : std::nullopt}});
        }
    }
    CENTIPEDE_TRY(const ExpectedLosses losses,
                  expectedLosses(ground, schedules, attacks, progress));
    const auto surviving = [&](const std::vector<double>& lost) {
        std::vector<double> shares(radiusSteps, 1);
        for (std::size_t attack = 0; attack < lost.size(); ++attack) {
            shares[attack / centres.size()] -=
                lost[attack] / cameras / static_cast<double>(centres.size());
        }
        std::ranges::replace_if(shares, [](double share) { return share < 0; }, 0);
        return shares;
    };
    survival.onOwnCards = surviving(losses.destroyed);
    std::ranges::transform(losses.lost, std::back_inserter(survival.shares), surviving);
    return survival;
}

} // namespace centipede
