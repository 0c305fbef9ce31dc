#include "core/coordinator/scheduler.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/guards.hpp"
#include "core/coordinator/protection.hpp"
#include "core/part/messages.hpp"
#include "core/planning/equipment.hpp"
#include "core/planning/replanning.hpp"
#include "core/site/plan_file.hpp"

namespace centipede {
namespace {

/// How long the first plan waits for cameras that have not reported.
constexpr Duration planPatience = 3s;
/// Changes that come together are planned for together.
constexpr Duration gatherFor = 1s;
/// A node's own word moves shards at most once in this many times the policy's wait.
constexpr int waitsBetweenAdjustments = 6;
constexpr std::size_t mostFormers = 64;

/// A node whose link could not carry the usual load counts as having less room.
void allowForLinks(Fleet& fleet, Code code) {
    const Equipment equipment = equipmentOf(fleet, {});
    const double usualLoad = 2.5 * equipment.bitsPerSecond.assumed * static_cast<double>(code.n) /
                             static_cast<double>(code.k);
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        if (const double share = equipment.linkBitsPerSecond[node] / usualLoad; share < 1) {
            fleet[node].storageBytes = std::max(1.0, equipment.storageBytes[node] * share);
        }
    }
}

/// A holder that stays keeps its place, and so the number of its shard.
std::vector<std::size_t> inStableOrder(const std::vector<std::size_t>& before,
                                       std::vector<std::size_t> holders) {
    for (std::size_t at = 0; at < std::min(before.size(), holders.size()); ++at) {
        if (const auto same = std::ranges::find(holders, before[at]); same != holders.end()) {
            std::swap(*same, holders[at]);
        }
    }
    return holders;
}

/// The code itself where there are nodes enough for it. Otherwise the widest that fits, and can
/// spare as many, up to half.
Code narrowedFor(Code code, std::size_t others) {
    return code.n <= others ? code
                            : Code{.n = others, .k = others - std::min(code.spare(), others / 2)};
}

Placed succeed(const Placed& before, const Placement& placement, std::size_t slots, WallTime now) {
    Placed after = before;
    after.slots = slots;
    after.code = placement.code;
    // The planner has numbered the shards of a locally repairable code itself.
    after.holders = placement.code.isLocal() ? placement.holders
                                             : inStableOrder(before.holders, placement.holders);
    std::erase_if(after.guards, [&](std::size_t node) {
        return after.holders.empty() || std::ranges::contains(after.holders, node);
    });
    if (after.holders == before.holders && after.code == before.code) {
        return after;
    }
    after.began = now;
    after.leastK = before.leastK > 0 ? std::min(before.leastK, after.code.k) : after.code.k;
    after.mostK = std::max(before.mostK, after.code.k);
    after.formers.insert(after.formers.begin(), before.holders.begin(), before.holders.end());
    std::erase_if(after.formers, [&](std::size_t node) {
        return after.holders.empty() || std::ranges::contains(after.holders, node);
    });
    after.formers.resize(std::min(after.formers.size(), mostFormers));
    return after;
}

} // namespace

Scheduler::Scheduler(Roster& roster, std::function<void()> onPlaced)
    : roster_(roster),
      onPlaced_(std::move(onPlaced)),
      lastPlanned_(roster.strand.now()),
      firstTimer_(roster.strand) {
    assessKept();
    if (awaitsFirstPlan()) {
        firstTimer_.start(planPatience, [this] { planFirst(); });
    }
}

bool Scheduler::awaitsFirstPlan() const {
    return roster_.isEmulated() && roster_.settings.plan && roster_.epoch == 0 &&
           !roster_.recovering;
}

void Scheduler::assessKept() {
    planned_ = roster_.fleet();
    Schedule schedule;
    std::vector<std::size_t> slots;
    bool whole = roster_.epoch > 0;
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        const Placed& placed = roster_.nodes[node].placed;
        schedule.push_back(placed);
        slots.push_back(std::max(
            placed.slots, roster_.healing ? std::size_t{0} : roster_.nodes[node].owners.size()));
        planned_[node].holds =
            placed.slots > 0 ||
            std::ranges::any_of(roster_.nodes[node].owners, [&](std::size_t camera) {
                return std::ranges::contains(roster_.nodes[camera].placed.holders, node);
            });
        if (planned_[node].holds) {
            lastFit_[node] = roster_.strand.now();
        }
        whole = whole && placed.holders.size() == placed.code.n;
    }
    if (whole && roster_.isEmulated() && !plan_) {
        plan_ = std::make_shared<const Plan>(
            assess(roster_.fleet(), std::move(schedule), std::move(slots)));
    }
}

void Scheduler::planFirst() {
    if (busy_ || !awaitsFirstPlan()) {
        return;
    }
    firstTimer_.cancel();
    const CoordinatorSettings& settings = roster_.settings;
    const SiteConfig wanted{.fleet = settings.schedule.empty() ? roster_.fleet() : settings.fleet,
                            .plan = settings.plan.value_or(PlanRequest()),
                            .schedule = settings.schedule};
    run(std::bind_front(planOf, wanted), wanted.fleet);
}

void Scheduler::giveUpWaiting() {
    if (planned_.empty()) {
        assessKept();
    }
    std::erase_if(lastFit_, [this](const auto& each) {
        const bool untried = roster_.isOnline(each.first) &&
                             !roster_.nodes[each.first].presence.reachable.has_value();
        return !untried && !whyUnfit(roster_, each.first).empty();
    });
    dueSince_ = roster_.strand.now() - gatherFor;
}

/// A retired camera keeps its holders for as long as they have any of its footage.
bool Scheduler::isOwner(std::size_t camera) const {
    const Enrolled& node = roster_.nodes[camera];
    if (node.record.camera.storageOnly || !roster_.isRetired(camera)) {
        return !node.record.camera.storageOnly;
    }
    return !node.placed.formers.empty() ||
           std::ranges::any_of(node.placed.holders, [&](std::size_t holder) {
               const auto& stocks = roster_.nodes[holder].presence.stocks;
               const auto stock = stocks.find(camera);
               return stock == stocks.end() || stock->second.heldBytes > 0 ||
                      !stock->second.keepers.empty();
           });
}

Fleet Scheduler::wantedFleet() {
    Fleet fleet = roster_.fleet();
    const SteadyTime now = roster_.strand.now();
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        if (whyUnfit(roster_, node).empty()) {
            lastFit_[node] = now;
        }
        const auto fit = lastFit_.find(node);
        fleet[node].holds = fit != lastFit_.end() &&
                            now - fit->second < roster_.policy.replaceAfter &&
                            !roster_.isRetired(node);
        fleet[node].storageOnly = !isOwner(node);
    }
    return fleet;
}

Code Scheduler::wantedCode(const Fleet& fleet) const {
    const std::size_t others = countChoices(fleet);
    // An emulated site keeps to the code that it began with.
    const Code usual =
        usualCodeFor(roster_.isEmulated() ? countChoices(roster_.settings.fleet) : others);
    const Code chosen = roster_.charter.has_code() ? fromMessage(roster_.charter.code())
                                                   : roster_.settings.plan->code.value_or(usual);
    return narrowedFor(chosen, others);
}

bool Scheduler::isAdaptive(const Fleet& fleet) const {
    return (roster_.charter.adaptive() || roster_.settings.plan->adaptive) &&
           countChoices(fleet) >= 2;
}

bool Scheduler::mayAdjust() const {
    return roster_.strand.now() - lastPlanned_ >=
           roster_.policy.replaceAfter * waitsBetweenAdjustments;
}

std::vector<Code> Scheduler::wantedCodes(const Fleet& fleet) const {
    const PlanRequest request{.assumed = roster_.settings.plan->assumed,
                              .adaptive = isAdaptive(fleet)};
    // An emulated node reports the little room that it has, and not what its list states.
    const Fleet& earlier = roster_.isEmulated() ? roster_.settings.fleet : planned_;
    Fleet seen = request.adaptive && (roster_.isEmulated() || !mayAdjust()) ? fleet : Fleet();
    for (std::size_t node = 0; node < std::min(seen.size(), earlier.size()); ++node) {
        for (const auto figure :
             {&Camera::storageBytes, &Camera::bitsPerSecond, &Camera::batterySeconds}) {
            seen[node].*figure = earlier[node].*figure;
        }
    }
    std::vector<Code> codes = codesFor(seen.empty() ? fleet : seen, request, wantedCode(fleet));
    std::ranges::transform(codes, codes.begin(), [others = countChoices(fleet)](Code code) {
        return narrowedFor(code, others);
    });
    return codes;
}

bool Scheduler::isDue(const Fleet& fleet) const {
    const std::vector<Code> codes = wantedCodes(fleet);
    const bool adjusting = mayAdjust();
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        const Placed& placed = roster_.nodes[node].placed;
        if (node >= planned_.size() || fleet[node].holds != planned_[node].holds ||
            placed.code != codes[node] || placed.holders.size() != placed.code.n) {
            return true;
        }
        const auto stated = [](const Camera& camera) {
            return std::tie(camera.position, camera.storageBytes, camera.linkBitsPerSecond);
        };
        const bool moved =
            roster_.nodes[node].record.pinned && fleet[node].position != planned_[node].position;
        if (moved || (adjusting && stated(fleet[node]) != stated(planned_[node]))) {
            return true;
        }
    }
    return false;
}

void Scheduler::review() {
    if (roster_.recovering || !roster_.healing || awaitsFirstPlan()) {
        planned_.clear();
        return;
    }
    if (planned_.empty()) {
        assessKept();
    }
    const Fleet fleet = wantedFleet();
    const auto holding = static_cast<std::size_t>(std::ranges::count(fleet, true, &Camera::holds));
    if (std::exchange(blackout_, holding < 2) && !blackout_ && roster_.epoch > 0) {
        // The power is back, and the rest get the usual time to follow the first.
        assessKept();
        return;
    }
    if (holding < 2 || countRecording(fleet) == 0) {
        problem_ = countRecording(fleet) == 0
                       ? ""
                       : fmt::format("{} can hold footage, and it takes at least 2",
                                     countOf(holding, "node"));
        dueSince_.reset();
        return;
    }
    const SteadyTime now = roster_.strand.now();
    dueSince_ = isDue(fleet) ? std::optional(dueSince_.value_or(now)) : std::nullopt;
    if (busy_) {
        return;
    }
    if (!dueSince_) {
        problem_.clear();
        releaseFormers();
        postGuards(fleet);
    } else if (now - *dueSince_ >= gatherFor) {
        replanFor(fleet);
    }
}

void Scheduler::replanFor(const Fleet& fleet) {
    PlanRequest request{.code = wantedCode(fleet),
                        .seed = roster_.settings.plan->seed,
                        .adaptive = isAdaptive(fleet)};
    const std::vector<Code> codes = wantedCodes(fleet);
    const auto own = [&](Code code) {
        return code.n > 0 && (request.adaptive || code != request.code) ? std::optional(code)
                                                                        : std::nullopt;
    };
    Fleet coded = fleet;
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        coded[node].code = own(codes[node]);
    }
    EarlierPlan earlier{.fleet = planned_};
    for (std::size_t node = 0; node < planned_.size(); ++node) {
        earlier.schedule.push_back(roster_.nodes[node].placed);
        earlier.fleet[node].storageOnly = earlier.schedule.back().code.n == 0;
        earlier.fleet[node].code = own(earlier.schedule.back().code);
    }
    run(
        [seen = std::move(coded), request,
         earlier = std::move(earlier)](const Progress& progress) mutable {
            allowForLinks(seen, *request.code);
            return replan(seen, request, earlier, progress).or_else([&](const Error&) {
                // Uneven disks can leave too few slots. Days of footage matter less than having it.
                request.slots = seen.size() - 1;
                return replan(seen, request, earlier, progress);
            });
        },
        fleet);
}

void Scheduler::run(std::function<Result<Plan>(const Progress&)> work, Fleet fleet) {
    busy_ = true;
    roster_.strand.offload(
        [work = std::move(work), stop = planning_.get_token(),
         adopt = lifetime_.guard(std::bind_front(&Scheduler::adopt, this, std::move(fleet)))] {
            return Task(std::bind_front(adopt, work({.onStep = {}, .stop = stop})));
        });
}

void Scheduler::adopt(const Fleet& fleet, Result<Plan> made) {
    busy_ = false;
    const bool first = awaitsFirstPlan();
    const Status saved = made.and_then([&](Plan& plan) {
        std::map<std::size_t, Placed> changed;
        for (std::size_t node = 0; node < fleet.size(); ++node) {
            const Placed& before = roster_.nodes[node].placed;
            Placed after =
                succeed(before, plan.schedule[node], plan.slots[node], roster_.strand.wallTime());
            plan.schedule[node] = after;
            if (after != before) {
                changed.emplace(node, std::move(after));
            }
        }
        return roster_.place(changed, roster_.epoch + (changed.empty() ? 0 : 1));
    });
    if (!saved) {
        if (std::exchange(problem_, saved.error().message) != saved.error().message) {
            log(LogLevel::Warning, "the coordinator could not plan: {}", problem_);
        }
        dueSince_ = roster_.strand.now() + planPatience;
        if (awaitsFirstPlan()) {
            firstTimer_.start(planPatience, [this] { planFirst(); });
        }
        return;
    }
    problem_.clear();
    dueSince_.reset();
    planned_ = fleet;
    lastPlanned_ = roster_.strand.now();
    plan_ = std::make_shared<const Plan>(std::move(*made));
    if (first) {
        assessKept();
    }
    onPlaced_();
}

void Scheduler::postGuards(const Fleet& fleet) {
    if (const std::map<std::size_t, Placed> changed = reviseGuards(roster_, fleet);
        !changed.empty() && roster_.place(changed, roster_.epoch)) {
        onPlaced_();
    }
}

void Scheduler::releaseFormers() {
    std::map<std::size_t, Placed> changed;
    for (std::size_t camera = 0; camera < roster_.nodes.size(); ++camera) {
        const Enrolled& node = roster_.nodes[camera];
        // Under a narrower code, footage from before may need the former holders for good.
        const bool narrowed =
            node.placed.mostK > node.placed.code.k && node.placed.code.n <= node.placed.mostK;
        if (node.placed.formers.empty() || narrowed) {
            continue;
        }
        const bool stopped = roster_.isRetired(camera) ||
                             roster_.silence(camera) >= roster_.policy.replaceAfter ||
                             (!roster_.isOnline(camera) && roster_.checked > earliestTime);
        const std::optional<WallTime> since = stopped ? node.placed.began : node.presence.switched;
        const Protection protection = protectionOf(roster_, camera);
        if (!since || protection.completeTo < since) {
            continue;
        }
        Placed placed = node.placed;
        // One that is away may yet bring back what is lost.
        std::erase_if(placed.formers, [&](std::size_t former) {
            return protection.lostParts == 0 || roster_.isRevoked(former);
        });
        if (placed != node.placed) {
            changed.emplace(camera, std::move(placed));
        }
    }
    if (!changed.empty() && roster_.place(changed, roster_.epoch)) {
        onPlaced_();
    }
}

} // namespace centipede
