// Rebuilds a live site's catalog from the assignments that its nodes have kept. Owned by the
// coordinator's strand.
#pragma once

#include "core/coordinator/roster.hpp"

namespace centipede {

class CatalogRecovery {
public:
    explicit CatalogRecovery(Roster& roster) : roster_(roster) {}

    /// Enrols a node that has the site's certificate, but that the catalog does not know.
    std::size_t readmit(const Certificate& peer, const proto::Report& report);
    /// Whether this node's kept assignment is wanted.
    [[nodiscard]] bool wants(std::size_t node, const proto::Report& report) const;
    Status take(std::size_t node, const proto::Assignment& kept);
    /// Every second. It ends the recovery once every node has answered, or has had its time.
    Status review();

private:
    [[nodiscard]] bool hasHeardEveryone() const;
    Status conclude();

    Roster& roster_;
    std::map<std::size_t, proto::Assignment> kept_;
    std::set<std::size_t> readmitted_;
    std::optional<SteadyTime> firstAnswer_;
};

} // namespace centipede
