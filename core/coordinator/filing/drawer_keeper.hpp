// Replaces drawers' holders that stay away, lets their former ones go, and works out how well the
// case files are really protected. Owned by the coordinator's strand.
#pragma once

#include "core/coordinator/filing/reconciler.hpp"

namespace centipede::drive {

class DrawerKeeper {
public:
    DrawerKeeper(Roster& roster, Ledger& ledger, const Reconciler& reconciler)
        : roster_(roster), ledger_(ledger), reconciler_(reconciler) {}

    /// Every second. It watches the nodes only while the drive is in use.
    void review(bool inUse);
    /// Brings the roster's mates and its health of the drive up to date.
    void survey();
    /// It is retired, or has been out of reach for longer than the site waits.
    [[nodiscard]] bool isGone(const std::string& node) const;

private:
    [[nodiscard]] std::vector<const Docket*> drawers() const;
    void tellMates();
    /// True if some holder has more to do.
    bool addGroups(const Docket& drawer, proto::DriveHealth& health) const;
    [[nodiscard]] bool isBehind(const Docket& drawer) const;

    Roster& roster_;
    Ledger& ledger_;
    const Reconciler& reconciler_;
    /// When each node was last at hand. One that is missing counts from the coordinator's start.
    std::map<std::size_t, SteadyTime> lastAtHand_;
    /// What each node was last told of its mates.
    std::map<std::size_t, std::string> told_;
};

} // namespace centipede::drive
