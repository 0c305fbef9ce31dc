// Raises and clears a live site's alerts, and locks the footage of an area that falls silent.
// Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/protection.hpp"

namespace centipede {

inline constexpr int maxLocks = 1000;

class Watch {
public:
    explicit Watch(Roster& roster) : roster_(roster) {}

    Status load();
    /// Every second.
    void review();
    /// Zero for all of them.
    Status acknowledge(std::uint64_t id, const std::string& by);

    [[nodiscard]] const auto& alerts() const { return kept_.alerts(); }

private:
    /// By kind and camera. One for the whole site has no camera.
    using Troubles = std::map<std::pair<int, std::string>, proto::Alert>;

    void findTroubles(std::size_t node, Troubles& troubles) const;
    void findCutOff(Troubles& troubles) const;
    void findLowRedundancy(Troubles& troubles);
    void findArea();
    void raiseArea(const std::vector<std::size_t>& group);
    [[nodiscard]] bool lasts(const proto::Alert& area) const;
    void raise(proto::Alert alert);
    void announce(const proto::Alert& alert);
    Status save();

    Roster& roster_;
    Protections protections_{roster_};
    /// Only its alerts are used, oldest first.
    proto::Overview kept_;
    bool unsaved_ = false;
    std::set<std::size_t> online_;
    /// Nodes that have lately fallen silent, and are in no area yet.
    std::vector<std::size_t> fallen_;
    SteadyTime firstFall_;
    SteadyTime lastFall_;
};

} // namespace centipede
