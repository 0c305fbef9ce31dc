#include "core/report/advice.hpp"

#include "core/analysis/storage_node.hpp"
#include "core/analysis/weakest_pair.hpp"
#include "core/base/text.hpp"

#include <algorithm>

namespace centipede::report {
namespace {

/// A smaller gain is not worth anyone's money.
constexpr double worthwhile = 1.03;
constexpr std::size_t largestToPlan = 1000;

class Adviser {
public:
    Adviser(const Drill& drill, const Progress& progress)
        : drill_(drill),
          plan_(*drill.plan),
          progress_(progress),
          capacity_(capacityOf(drill.fleet, plan_.schedule, drill.request.assumed)) {}

    void onImportantCameras(const Forecast& forecast) {
        std::vector<std::size_t> exposed = camerasAtRisk(drill_.fleet, forecast);
        std::erase_if(exposed, [&](std::size_t camera) {
            return drill_.fleet[camera].priority == Priority::Routine ||
                   forecast.lost[camera] < 0.01;
        });
        if (!exposed.empty()) {
            add("Look to the important cameras first.",
                fmt::format("This attack puts at risk the footage of {} marked important or "
                            "critical{} {}. Follow the advice below, or keep a copy off the site.",
                            countOf(exposed.size(), "camera"),
                            exposed.size() == 1 ? ":" : ", such as", label(exposed.front())));
        }
    }

    void onLinks() {
        if (const std::size_t overloaded = capacity_.overloadedLinks(); overloaded > 0) {
            const NodeCapacity& node = capacity_.nodes[capacity_.busiest];
            add("Upgrade the slow links before relying on this plan.",
                fmt::format(
                    "At {} the traffic is more than the link can carry, so footage would "
                    "leave late. The worst is {}, which needs {} and has {}.",
                    countOf(overloaded, "camera"), label(capacity_.busiest),
                    formatRate(std::max(node.uplinkBitsPerSecond, node.downlinkBitsPerSecond)),
                    formatRate(capacity_.equipment.linkBitsPerSecond[capacity_.busiest])));
        }
    }

    Status onStrategy(std::span<const Rival> rivals) {
        const Rival& best = *std::ranges::max_element(
            rivals, {}, [](const Rival& rival) { return rival.plan->safeRadiusM(); });
        bestNowM_ = plan_.safeRadiusM();
        if (best.plan->safeRadiusM() > worthwhile * plan_.safeRadiusM()) {
            bestNowM_ = best.plan->safeRadiusM();
            add(fmt::format("Plan by the {} strategy.", titleOf(best.strategy)),
                fmt::format("With the same equipment it raises the safe radius from {} to {}.",
                            formatDistance(plan_.safeRadiusM()),
                            formatDistance(best.plan->safeRadiusM())));
        }
        // Slots leave room unused where cards or bitrates differ.
        PlanRequest weighed = spread();
        weighed.slots.reset();
        weighed.keepDays =
            std::clamp(std::floor(capacity_.daysKept() * 100) / 100, 0.001, maxKeepDays);
        CENTIPEDE_TRY(const std::string gain,
                      drill_.request.keepDays ? "" : gainFrom(drill_.fleet, weighed));
        if (!gain.empty()) {
            add(fmt::format("Set the days to keep to {}.", *weighed.keepDays),
                fmt::format("The planner then fills each card by what the cameras really record. "
                            "That costs nothing, and {}.",
                            gain));
        } else if (plan_.boundM < 1) {
            add("Add cameras or storage nodes elsewhere.",
                "With these few places, no schedule survives the loss of the worst one.");
        } else if (bestNowM_ == plan_.safeRadiusM()) {
            add("Keep this schedule.",
                fmt::format("No other strategy has a clearly larger safe radius, and no schedule "
                            "that shares out the storage in this way could exceed {}.",
                            formatDistance(plan_.boundM)));
        }
        return {};
    }

    Status onOneMoreNode() {
        CENTIPEDE_TRY(std::vector<NodeSite> sites,
                      rankNodeSites(drill_.fleet, spread(), progress_));
        if (drill_.fleet.size() <= largestToPlan) {
            if (const auto best = suggestStorageNode(drill_.fleet, spread(), progress_)) {
                sites = {best->site};
            }
        }
        Fleet larger = drill_.fleet;
        larger.push_back(sites.front().node);
        CENTIPEDE_TRY(const std::string gain, gainFrom(larger, spread()));
        if (!gain.empty()) {
            add(fmt::format("Add a storage node beside {}.", label(sites.front().beside)),
                fmt::format("With {} of disk at the edge of the site, it {}.",
                            formatBytes(*larger.back().storageBytes), gain));
        }
        return {};
    }

    Status onLargerCards() {
        PlanRequest shorter = spread();
        shorter.slots.reset();
        shorter.keepDays = std::clamp(capacity_.daysKept() * 0.4999, 0.001, maxKeepDays);
        CENTIPEDE_TRY(const std::string gain, gainFrom(drill_.fleet, shorter));
        if (!gain.empty()) {
            add("Fit larger cards, or keep less.",
                fmt::format(
                    "With cards of twice the size, or with {} of footage in place of {}, the "
                    "outlying cameras can hold more. That {}.",
                    formatSpan(capacity_.daysKept() * secondsPerDay / 2),
                    formatSpan(capacity_.daysKept() * secondsPerDay), gain));
        }
        return {};
    }

    Status onTwoAttacks() {
        CENTIPEDE_TRY(const WeakestPair pair,
                      findWeakestPair(drill_.fleet, plan_.schedule, {}, progress_));
        const double radius = pair.discs.front().radiusM;
        add("Allow for two attacks at once.",
            fmt::format("The safe radius is for one. Someone who knew the schedule could lose the "
                        "footage of {} by destroying two {}, so keep the schedule confidential.",
                        label(pair.camera),
                        radius < 1
                            ? "single spots"
                            : fmt::format("areas with a radius of {}", formatDistance(radius))));
        return {};
    }

    void onWear() {
        const double daily = capacity_.most(&NodeCapacity::writtenBytesPerDay);
        add("Use high-endurance cards.",
            fmt::format("The busiest is written with {} a day, which is {} a year.",
                        formatBytes(daily), formatBytes(daily * 365)));
    }

    Bullets take() { return std::move(advice_); }

private:
    [[nodiscard]] std::string label(std::size_t index) const {
        const Camera& camera = drill_.fleet[index];
        const std::string name = fmt::format("“{}”", printable(camera.label(), 100));
        const bool alone = std::ranges::count(drill_.fleet, camera.label(), &Camera::label) == 1;
        return alone ? name : fmt::format("{} ({})", name, camera.id.text());
    }

    [[nodiscard]] PlanRequest spread() const {
        PlanRequest request = drill_.request;
        request.code = siteCodeOf(drill_.fleet, request);
        request.strategy = Strategy::Spread;
        return request;
    }

    /// What a change does for the safe radius, in words; nothing if it does too little. A large
    /// fleet would take minutes to plan again, so there it is the bound that is given.
    [[nodiscard]] Result<std::string> gainFrom(const Fleet& fleet,
                                               const PlanRequest& request) const {

        if (fleet.size() > largestToPlan) {
            CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
            const double bound = safeRadiusBoundM(fleet, limitsFor(fleet, request, provision));
            return bound > worthwhile * plan_.boundM
                       ? fmt::format("raises the most that any schedule could reach from {} to {}",
                                     formatDistance(plan_.boundM), formatDistance(bound))
                       : "";
        }
        const Result<Plan> made = makePlan(fleet, request, {.stop = progress_.stop});
        CENTIPEDE_CHECK(progress_.step("Trying improvements", 0, 1));
        return made && made->safeRadiusM() > worthwhile * bestNowM_
                   ? fmt::format("raises the safe radius from {} to {}", formatDistance(bestNowM_),
                                 formatDistance(made->safeRadiusM()))
                   : "";
    }

    void add(std::string lead, std::string text) {
        advice_.items.push_back({std::move(lead), std::move(text)});
    }

    const Drill& drill_;
    const Plan& plan_;
    const Progress& progress_;
    Capacity capacity_;
    /// With the advice on strategy followed.
    double bestNowM_ = 0;
    Bullets advice_;
};

} // namespace

Result<Bullets> adviseOn(const Drill& drill, const Forecast& forecast,
                         std::span<const Rival> rivals, const Progress& progress) {
    Adviser adviser(drill, progress);
    adviser.onLinks();
    adviser.onImportantCameras(forecast);
    CENTIPEDE_CHECK(adviser.onStrategy(rivals));
    CENTIPEDE_CHECK(adviser.onOneMoreNode());
    CENTIPEDE_CHECK(adviser.onLargerCards());
    CENTIPEDE_CHECK(adviser.onTwoAttacks());
    adviser.onWear();
    return adviser.take();
}

} // namespace centipede::report
