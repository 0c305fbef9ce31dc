#include "core/planning/planner.hpp"

#include "core/base/parallel.hpp"
#include "core/planning/circle_search.hpp"
#include "core/planning/feasibility.hpp"
#include "core/planning/pair_search.hpp"
#include "core/planning/radius_search.hpp"
#include "core/planning/safety.hpp"
#include "core/planning/strategies.hpp"

#include <algorithm>

namespace centipede {
namespace {

/// Of the safe radius: what `spread` keeps while it makes repairs cheaper.
constexpr double shareKeptForCircles = 0.9;

/// The paper's strategies choose greedily, and tight limits can leave the last cameras no choice.
/// Then they start from a schedule that fits, and each camera takes what it can.
Result<Draft> placeWithinLimits(const Fleet& fleet, const PlanRequest& request,
                                const Limits& limits, Strategy strategy, const Progress& progress) {
    std::optional<Draft> fitting;
    if (limits.limitsBytes() || limits.limitsDelay()) {
        CENTIPEDE_TRY(fitting, feasibleDraft(fleet, request, progress));
    }
    Draft draft = emptyDraft(fleet, limits);
    CENTIPEDE_CHECK(placeAsInPaper(draft, fleet, strategy, request.seed, progress));
    CENTIPEDE_TRY(const bool met, meetLimits(draft, progress));
    if (met) {
        return draft;
    }
    CENTIPEDE_CHECK(chooseAgainAsInPaper(*fitting, fleet, strategy, request.seed, progress));
    return *std::move(fitting);
}

Result<Draft> placeSpread(const Fleet& fleet, const PlanRequest& request, const Limits& limits,
                          const Progress& progress) {
    // GEC is the schedule to beat, but its time grows with the square of the fleet.
    constexpr std::size_t largestForGec = 30'000;
    const Strategy start = fleet.size() <= largestForGec ? Strategy::Gec : Strategy::Random;
    CENTIPEDE_TRY(const Draft reference,
                  placeWithinLimits(fleet, request, limits, start, progress));
    Draft draft = reference;
    SeededRandom random(request.seed);
    CENTIPEDE_TRY(const double radius,
                  widenSafeRadius(draft, safeRadiusBoundM(fleet, limits), random, progress));
    CENTIPEDE_CHECK(resistPairedAttacks(draft, radius, reference, random, progress));
    CENTIPEDE_CHECK(gatherCircles(draft, shareKeptForCircles * radius, random, progress));
    return draft;
}

} // namespace

Result<Plan> makePlan(const Fleet& fleet, const PlanRequest& request, const Progress& progress) {
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    Limits limits = limitsFor(fleet, request, provision);
    if (request.strategy == Strategy::Given) {
        CENTIPEDE_TRY(Schedule schedule, readGivenSchedule(fleet, provision.code));
        CENTIPEDE_CHECK(checkLimits(fleet, request, schedule));
        return assess(fleet, std::move(schedule), limits);
    }
    const bool spread = request.strategy == Strategy::Spread;
    const auto place = [&] {
        return spread ? placeSpread(fleet, request, limits, progress)
                      : placeWithinLimits(fleet, request, limits, request.strategy, progress);
    };
    CENTIPEDE_TRY(Draft draft, place().or_else([&](const Error& why) -> Result<Draft> {
        // The nodes with both the battery and the room may be too few.
        const bool choosy = !std::exchange(limits.demands, {}).empty();
        return choosy && why.fault == Fault::BadInput ? place() : std::unexpected(why);
    }));
    if (!spread) {
        numberByCircles(draft);
    }
    return assess(fleet, draft.toSchedule(), limits);
}

double safeRadiusBoundM(const Fleet& fleet, const Limits& limits) {
    std::size_t shardsNeeded = 0;
    double bytesNeeded = 0;
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        shardsNeeded += limits.codes[camera].k;
        bytesNeeded += static_cast<double>(limits.codes[camera].k) *
                       static_cast<double>(limits.blockOf(camera));
    }
    const double bySlots = safeRadiusBoundM(fleet, limits.slots, shardsNeeded);
    if (!limits.limitsBytes()) {
        return bySlots;
    }
    // The same argument in units of bytes, rounded so that it still holds.
    const double unit = bytesNeeded / static_cast<double>(shardsNeeded) / 64;
    std::vector<std::size_t> room;
    for (const std::int64_t bytes : limits.capacityBytes) {
        room.push_back(static_cast<std::size_t>(
            std::ceil(std::min(static_cast<double>(bytes), bytesNeeded) / unit)));
    }
    return std::min(bySlots, safeRadiusBoundM(fleet, room, 64 * shardsNeeded));
}

Plan assess(const Fleet& fleet, Schedule schedule, std::vector<std::size_t> slots) {
    Limits limits{.slots = std::move(slots)};
    for (const Placement& placement : schedule) {
        limits.codes.push_back(placement.code);
    }
    return assess(fleet, std::move(schedule), limits);
}

Plan assess(const Fleet& fleet, Schedule schedule, const Limits& limits) {
    Plan plan{.schedule = std::move(schedule),
              .slots = limits.slots,
              .weakestSpots = std::vector<Disc>(fleet.size())};
    std::ignore = runInParallel(fleet.size(), [&](std::size_t camera) {
        plan.weakestSpots[camera] = weakestSpot(fleet, plan.schedule[camera]);
        return Status();
    });
    plan.weakest =
        static_cast<std::size_t>(std::ranges::min_element(plan.weakestSpots, {}, &Disc::radiusM) -
                                 plan.weakestSpots.begin());
    // The two are found by different searches, and may differ by a rounding error when they meet.
    const double bound = safeRadiusBoundM(fleet, limits);
    plan.boundM = std::abs(bound - plan.safeRadiusM()) < 0.01 ? plan.safeRadiusM() : bound;
    return plan;
}

} // namespace centipede
