#include "core/planning/planner.hpp"

#include "core/base/text.hpp"
#include "core/planning/pair_search.hpp"
#include "core/planning/radius_search.hpp"
#include "core/planning/safety.hpp"
#include "core/planning/strategies.hpp"

#include <algorithm>
#include <map>
#include <queue>

namespace centipede {
namespace {

constexpr std::size_t usualHolders = 12;

/// A third of the holders may be lost, and at least one where there are two.
Code codeWithHolders(std::size_t n) {
    return {.n = n, .k = n - (n + 1) / 3};
}

Result<Code> chooseCode(const Fleet& fleet, const PlanRequest& request) {
    if (fleet.size() < 2) {
        return fail(Fault::BadInput,
                    "the fleet has {}, but cameras keep each other's footage: it needs at least 2",
                    countOf(fleet.size(), "camera"));
    }
    const std::size_t others = fleet.size() - 1;
    const std::size_t given = fleet.front().givenHolders.size();
    if (request.strategy == Strategy::Given && given == 0) {
        return fail(Fault::BadInput, "the strategy \"given\" needs a holders column, with each "
                                     "camera's holders' ids separated by spaces");
    }
    const Code code = request.code.value_or(codeWithHolders(
        request.strategy == Strategy::Given ? given : std::min(usualHolders, others)));
    if (!code.isValid()) {
        return fail(Fault::BadInput, "the code {},{} is impossible", code.n, code.k);
    }
    if (code.n > others) {
        const Code fitting = codeWithHolders(std::min(usualHolders, others));
        return fail(Fault::BadInput,
                    "the code {},{} needs {} cameras, since none holds its own shards, but the "
                    "fleet has {}. Add cameras, or use a code such as {},{}",
                    code.n, code.k, code.n + 1, fleet.size(), fitting.n, fitting.k);
    }
    return code;
}

Result<Schedule> readGivenSchedule(const Fleet& fleet, Code code) {
    const std::map<CameraId, std::size_t> indexOf = indexById(fleet);
    Schedule schedule;
    for (const Camera& camera : fleet) {
        const std::string who = quote(camera.id.text());
        if (camera.givenHolders.size() != code.n) {
            return fail(Fault::BadInput, "camera {} lists {}, but the code {},{} needs {}", who,
                        countOf(camera.givenHolders.size(), "holder"), code.n, code.k, code.n);
        }
        Placement placement{.code = code, .holders = {}};
        for (const CameraId& holder : camera.givenHolders) {
            const auto found = indexOf.find(holder);
            if (found == indexOf.end()) {
                return fail(Fault::BadInput, "camera {} lists the holder {}, which is not a camera",
                            who, quote(holder.text()));
            }
            if (holder == camera.id || std::ranges::contains(placement.holders, found->second)) {
                return fail(Fault::BadInput, "camera {} lists {} as a holder", who,
                            holder == camera.id ? "itself" : quote(holder.text()) + " twice");
            }
            placement.holders.push_back(found->second);
        }
        schedule.push_back(std::move(placement));
    }
    return schedule;
}

/// A given schedule shows that its busiest node has that much room, unless the request says not.
Result<std::size_t> busiestGivenLoad(const Fleet& fleet, const PlanRequest& request, Code code) {
    CENTIPEDE_TRY(const Schedule schedule, readGivenSchedule(fleet, code));
    std::vector<std::size_t> load(fleet.size());
    for (const Placement& placement : schedule) {
        for (const std::size_t holder : placement.holders) {
            ++load[holder];
        }
    }
    const auto busiest = std::ranges::max_element(load);
    if (request.slots && *busiest > *request.slots) {
        return fail(Fault::BadInput,
                    "the storage limit fails: the given schedule puts {} cameras' shards on {}, "
                    "which has {}. Allow {} slots",
                    *busiest,
                    quote(fleet[static_cast<std::size_t>(busiest - load.begin())].id.text()),
                    countOf(*request.slots, "slot"), *busiest);
    }
    return *busiest;
}

/// The same number of slots in all, in proportion to storage, so that every holder keeps about as
/// many days. A camera that states no storage counts as the median.
std::vector<std::size_t> shareByStorage(const Fleet& fleet, std::size_t meanSlots) {
    std::vector<double> stated;
    for (const Camera& camera : fleet) {
        if (camera.storageBytes) {
            stated.push_back(*camera.storageBytes);
        }
    }
    if (stated.empty()) {
        return std::vector(fleet.size(), meanSlots);
    }
    std::ranges::sort(stated);
    const auto storageOf = [&](std::size_t node) {
        return fleet[node].storageBytes.value_or(stated[stated.size() / 2]);
    };
    // Each next slot goes to the node that would then have the most room in each.
    std::vector<std::size_t> slots(fleet.size());
    std::priority_queue<std::pair<double, std::size_t>> offers;
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        offers.emplace(storageOf(node), node);
    }
    for (std::size_t left = meanSlots * fleet.size(); left > 0; --left) {
        const std::size_t node = offers.top().second;
        offers.pop();
        if (++slots[node] < fleet.size() - 1) {
            offers.emplace(storageOf(node) / static_cast<double>(slots[node] + 1), node);
        }
    }
    return slots;
}

Status placeSpread(Draft& draft, const Fleet& fleet, const Provision& provision, std::uint64_t seed,
                   const Progress& progress) {
    // GEC is the schedule to beat, but its time grows with the square of the fleet.
    constexpr std::size_t largestForGec = 30'000;
    CENTIPEDE_CHECK(placeAsInPaper(draft, fleet,
                                   fleet.size() <= largestForGec ? Strategy::Gec : Strategy::Random,
                                   seed, progress));
    const Draft reference = draft;
    SeededRandom random(seed);
    const double bound = safeRadiusBoundM(fleet, provision.slots, fleet.size() * provision.code.k);
    CENTIPEDE_TRY(const double radius, widenSafeRadius(draft, bound, random, progress));
    return resistPairedAttacks(draft, radius, reference, random, progress);
}

} // namespace

Result<Provision> provisionFor(const Fleet& fleet, const PlanRequest& request) {
    CENTIPEDE_CHECK(checkFleet(fleet));
    CENTIPEDE_TRY(const Code code, chooseCode(fleet, request));
    std::size_t slots = std::min(request.slots.value_or((code.n * 5 + 3) / 4), fleet.size() - 1);
    if (slots < code.n) {
        return fail(Fault::BadInput,
                    "the storage limit fails: each camera makes {0} shards, so each node needs at "
                    "least {0} slots, not {1}. Allow more slots, or use a code with fewer holders",
                    code.n, slots);
    }
    if (request.strategy == Strategy::Given) {
        CENTIPEDE_TRY(const std::size_t busiest, busiestGivenLoad(fleet, request, code));
        slots = std::max(slots, busiest);
    }
    const bool byStorage = !request.slots && request.strategy != Strategy::Given;
    return Provision{.code = code,
                     .slots = byStorage ? shareByStorage(fleet, slots)
                                        : std::vector(fleet.size(), slots)};
}

Result<Plan> makePlan(const Fleet& fleet, const PlanRequest& request, const Progress& progress) {
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    if (request.strategy == Strategy::Given) {
        CENTIPEDE_TRY(Schedule schedule, readGivenSchedule(fleet, provision.code));
        return assess(fleet, std::move(schedule), provision.slots);
    }
    const LocalPlane plane(centreOf(positionsOf(fleet)));
    std::vector<Point> points(fleet.size());
    std::ranges::transform(fleet, points.begin(),
                           [&](const Camera& camera) { return plane.toPlane(camera.position); });
    Draft draft(std::move(points), provision.slots, provision.code);
    CENTIPEDE_CHECK(request.strategy == Strategy::Spread
                        ? placeSpread(draft, fleet, provision, request.seed, progress)
                        : placeAsInPaper(draft, fleet, request.strategy, request.seed, progress));
    return assess(fleet, draft.toSchedule(), provision.slots);
}

Plan assess(const Fleet& fleet, Schedule schedule, std::vector<std::size_t> slots) {
    Plan plan;
    plan.schedule = std::move(schedule);
    plan.slots = std::move(slots);
    std::size_t shardsNeeded = 0;
    for (const Placement& placement : plan.schedule) {
        plan.weakestSpots.push_back(weakestSpot(fleet, placement));
        shardsNeeded += placement.code.k;
    }
    plan.weakest =
        static_cast<std::size_t>(std::ranges::min_element(plan.weakestSpots, {}, &Disc::radiusM) -
                                 plan.weakestSpots.begin());
    // The two are found by different searches, and may differ by a rounding error when they meet.
    const double bound = safeRadiusBoundM(fleet, plan.slots, shardsNeeded);
    plan.boundM = std::abs(bound - plan.safeRadiusM()) < 0.01 ? plan.safeRadiusM() : bound;
    return plan;
}

} // namespace centipede
