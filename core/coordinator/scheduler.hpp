// Decides when a site needs a new schedule, has it made, and forgets former holders once their
// successors have everything. Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/roster.hpp"

#include <stop_token>

namespace centipede {

class Scheduler {
public:
    /// `onPlaced` follows every change to the roster.
    Scheduler(Roster& roster, std::function<void()> onPlaced);
    Scheduler(const Scheduler&) = delete;
    Scheduler& operator=(const Scheduler&) = delete;
    ~Scheduler() { planning_.request_stop(); }

    /// For an emulated site, whose fleet is known beforehand.
    void planFirst();
    /// Every second.
    void review();
    /// Stops waiting for the nodes that are unfit now.
    void giveUpWaiting();

    [[nodiscard]] bool isPlanning() const { return busy_ || dueSince_.has_value(); }
    [[nodiscard]] const std::string& problem() const { return problem_; }
    /// Null until there is a schedule.
    [[nodiscard]] const std::shared_ptr<const Plan>& plan() const { return plan_; }

private:
    [[nodiscard]] bool awaitsFirstPlan() const;
    void assessKept();
    [[nodiscard]] Fleet wantedFleet();
    [[nodiscard]] bool isOwner(std::size_t camera) const;
    [[nodiscard]] Code wantedCode(const Fleet& fleet) const;
    [[nodiscard]] bool isAdaptive(const Fleet& fleet) const;
    [[nodiscard]] bool mayAdjust() const;
    /// For each camera.
    [[nodiscard]] std::vector<Code> wantedCodes(const Fleet& fleet) const;
    [[nodiscard]] bool isDue(const Fleet& fleet) const;
    void replanFor(const Fleet& fleet);
    void run(std::function<Result<Plan>(const Progress&)> work, Fleet fleet);
    void adopt(const Fleet& fleet, Result<Plan> made);
    void releaseFormers();
    void postGuards(const Fleet& fleet);

    Roster& roster_;
    std::function<void()> onPlaced_;
    std::shared_ptr<const Plan> plan_;
    /// The fleet as the planner last saw it.
    Fleet planned_;
    /// When each node that holds shards was last fit to.
    std::map<std::size_t, SteadyTime> lastFit_;
    std::optional<SteadyTime> dueSince_;
    SteadyTime lastPlanned_;
    bool busy_ = false;
    /// Too few nodes are left to plan for.
    bool blackout_ = false;
    std::string problem_;
    std::stop_source planning_;
    Timer firstTimer_;
    Lifetime lifetime_;
};

} // namespace centipede
