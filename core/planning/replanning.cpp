#include "core/planning/replanning.hpp"

#include "core/planning/circle_search.hpp"
#include "core/planning/feasibility.hpp"
#include "core/planning/radius_search.hpp"
#include "core/planning/strategies.hpp"

#include <algorithm>

namespace centipede {
namespace {

constexpr std::size_t absent = std::numeric_limits<std::size_t>::max();
/// Beyond the shards that must move, this many times N may for each camera that has changed.
constexpr std::size_t movesPerChange = 2;
/// A change that raises the bound by less than this leaves is not worth moving shards for.
constexpr double boundTolerance = 0.98;

/// For each camera of the earlier fleet, its index now.
std::vector<std::size_t> indexesNow(const Fleet& earlier, const Fleet& fleet) {
    const std::map<CameraId, std::size_t> indexOf = indexById(fleet);
    std::vector<std::size_t> indexes;
    for (const Camera& camera : earlier) {
        const auto found = indexOf.find(camera.id);
        indexes.push_back(found == indexOf.end() ? absent : found->second);
    }
    return indexes;
}

/// Added, removed, or different in any way that the planner can see.
std::size_t countChanges(const Fleet& earlier, const Fleet& fleet,
                         std::span<const std::size_t> now) {
    const auto facts = [](const Camera& camera) {
        return std::tie(camera.position, camera.storageBytes, camera.bitsPerSecond,
                        camera.linkBitsPerSecond, camera.storageOnly, camera.holds);
    };
    std::size_t changes = fleet.size();
    for (std::size_t was = 0; was < earlier.size(); ++was) {
        if (now[was] == absent) {
            ++changes;
        } else if (facts(earlier[was]) == facts(fleet[now[was]])) {
            --changes;
        }
    }
    return changes;
}

std::size_t countLostHolders(const Fleet& earlier, const Fleet& fleet,
                             std::span<const std::size_t> now) {
    std::size_t lost = 0;
    for (std::size_t was = 0; was < earlier.size(); ++was) {
        lost += earlier[was].holds && (now[was] == absent || !fleet[now[was]].holds) ? 1U : 0U;
    }
    return lost;
}

/// A camera that is new to a locally repairable code keeps none, so that its groups can be chosen.
void keepHolders(Draft& draft, const EarlierPlan& earlier, std::span<const std::size_t> now) {
    for (std::size_t was = 0; was < earlier.schedule.size(); ++was) {
        const auto& [code, holders] = earlier.schedule[was];
        if (now[was] == absent ||
            (draft.codeOf(now[was]).isLocal() && draft.codeOf(now[was]) != code)) {
            continue;
        }
        for (std::size_t shard = 0; shard < holders.size(); ++shard) {
            const std::size_t holder = now[holders[shard]];
            if (holder != absent && draft.lacking(now[was]) > 0 && draft.canAdd(now[was], holder)) {
                draft.add(now[was], holder, shard);
            }
        }
    }
}

/// The earlier radius, or as much more or less as the change has moved the bound.
double radiusToWinBack(const Fleet& fleet, const PlanRequest& request, const Limits& limits,
                       const EarlierPlan& earlier) {
    const double bound = safeRadiusBoundM(fleet, limits);
    const auto provision = provisionFor(earlier.fleet, request);
    const auto isWhole = [](const Placement& placement) {
        return placement.holders.size() == placement.code.n;
    };
    if (!provision || !std::ranges::all_of(earlier.schedule, isWhole)) {
        return bound;
    }
    const Plan before =
        assess(earlier.fleet, earlier.schedule, limitsFor(earlier.fleet, request, *provision));
    const double share =
        before.boundM > 0 ? std::min(1.0, before.safeRadiusM() / before.boundM) : 1;
    return std::max(boundTolerance * share * bound,
                    std::min(before.safeRadiusM() * 0.9999, share * bound));
}

/// Undoes the moves that the radius turns out not to need.
void bringShardsBack(Draft& draft, const Restraint& restraint, double radiusM) {
    const auto keepsRadius = [&](const Change& change) {
        return draft.isEligible(change.camera, change.to) &&
               weakestSpotAfter(draft, change).radius >= radiusM - 1e-6;
    };
    const auto tryToReturn = [&](const Change& back) {
        std::vector<Move> ways;
        if (draft.hasRoom(back.to)) {
            ways.push_back({{back}, 1});
        }
        for (const std::size_t tenant : draft.ownersOf(back.to)) {
            ways.push_back({{back, {tenant, back.to, back.from}}, 2});
        }
        const auto way = std::ranges::find_if(ways, [&](const Move& move) {
            return restraint.movedBy(move) < 0 && !restraint.renumbers(draft, move) &&
                   draft.overrunChange(move) <= 0 && std::ranges::all_of(move.all(), keepsRadius);
        });
        if (way != ways.end()) {
            applyMove(draft, *way);
        }
    };
    for (std::size_t camera = 0; camera < draft.size(); ++camera) {
        for (const std::size_t home : restraint.kept.holdersOf(camera)) {
            for (std::size_t at = 0; at < draft.codeOf(camera).n && draft.isEligible(camera, home);
                 ++at) {
                tryToReturn({camera, draft.holdersOf(camera)[at], home});
            }
        }
    }
}

} // namespace

Result<Plan> replan(const Fleet& fleet, const PlanRequest& request, const EarlierPlan& earlier,
                    const Progress& progress) {
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    const std::vector<std::size_t> now = indexesNow(earlier.fleet, fleet);
    std::size_t changes = countChanges(earlier.fleet, fleet, now);
    const auto isStillUsed = [&](const Placement& placement) {
        return placement.code.n > 0 && std::ranges::contains(provision.codes, placement.code);
    };
    const bool sameCode = request.adaptive || std::ranges::any_of(earlier.schedule, isStillUsed);
    const bool related =
        std::ranges::any_of(now, [](std::size_t index) { return index != absent; });
    if (request.strategy == Strategy::Given || !sameCode || !related) {
        return makePlan(fleet, request, progress);
    }
    const Limits limits = limitsFor(fleet, request, provision);
    Draft kept = emptyDraft(fleet, limits);
    keepHolders(kept, earlier, now);

    const bool spread = request.strategy == Strategy::Spread;
    Draft draft = kept;
    const Result<bool> met = placeAsInPaper(draft, fleet, spread ? Strategy::Gec : request.strategy,
                                            request.seed, progress)
                                 .and_then([&] { return meetLimits(draft, progress); });
    if (!met || !*met) {
        // That says what would fix it, or notices a cancellation.
        return makePlan(fleet, request, progress);
    }
    std::size_t refilled = 0;
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        refilled += kept.lacking(camera);
    }
    // A stronger code keeps its holders, which were chosen for the footage that is on them.
    for (std::size_t was = 0; was < earlier.schedule.size(); ++was) {
        changes += now[was] != absent && provision.codes[now[was]].k > earlier.schedule[was].code.k
                       ? 1U
                       : 0U;
    }
    if (spread && changes + refilled > 0) {
        std::size_t allowance = movesPerChange * provision.code.n * (changes + 1) + refilled;
        // So many copies would cost more than a locally repairable code saves on the repair.
        if (std::ranges::any_of(provision.codes, &Code::isLocal) &&
            changes == countLostHolders(earlier.fleet, fleet, now)) {
            allowance = refilled / 4;
        }
        const Restraint restraint{.kept = kept, .allowance = static_cast<int>(allowance)};
        SeededRandom random(request.seed);
        const double target = radiusToWinBack(fleet, request, limits, earlier);
        CENTIPEDE_TRY(const double radius,
                      widenSafeRadius(draft, target, random, progress, &restraint));
        bringShardsBack(draft, restraint, std::min(radius, target));
        CENTIPEDE_CHECK(
            gatherCircles(draft, std::min(radius, target), random, progress, &restraint));
    }
    return assess(fleet, draft.toSchedule(), limits);
}

Movement movementSince(const EarlierPlan& earlier, const Fleet& fleet, const Schedule& schedule) {
    const std::vector<std::size_t> now = indexesNow(earlier.fleet, fleet);
    Movement movement;
    for (std::size_t was = 0; was < earlier.schedule.size(); ++was) {
        if (now[was] == absent || earlier.schedule[was].holders.empty()) {
            continue;
        }
        const Placement& placement = schedule[now[was]];
        const auto stayed =
            std::ranges::count_if(earlier.schedule[was].holders, [&](std::size_t holder) {
                return placement.code == earlier.schedule[was].code &&
                       std::ranges::contains(placement.holders, now[holder]);
            });
        movement.shards += placement.holders.size();
        movement.moved += placement.holders.size() - static_cast<std::size_t>(stayed);
    }
    return movement;
}

Schedule carryOver(const EarlierPlan& earlier, const Fleet& fleet) {
    const std::vector<std::size_t> now = indexesNow(earlier.fleet, fleet);
    Schedule schedule(fleet.size());
    for (std::size_t was = 0; was < earlier.schedule.size(); ++was) {
        if (now[was] == absent || fleet[now[was]].storageOnly) {
            continue;
        }
        schedule[now[was]].code = earlier.schedule[was].code;
        for (const std::size_t holder : earlier.schedule[was].holders) {
            if (now[holder] != absent) {
                schedule[now[was]].holders.push_back(now[holder]);
            }
        }
    }
    return schedule;
}

} // namespace centipede
