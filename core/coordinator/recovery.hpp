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
    /// Its record came from other nodes, so its own certificate overrules that.
    [[nodiscard]] bool isHearsay(std::size_t node) const { return hearsay_.contains(node); }
    Status take(std::size_t node, const proto::Assignment& kept);
    /// Every second. It ends the recovery once every node has answered, or has had its time.
    Status review();

private:
    [[nodiscard]] bool hasHeardEveryone() const;
    Status conclude();
    Status takeLate(std::size_t node, const proto::Assignment& kept);
    void learnOf(const proto::Holding& holding);

    Roster& roster_;
    std::map<std::size_t, proto::Assignment> kept_;
    std::set<std::size_t> readmitted_;
    std::set<std::size_t> hearsay_;
    std::optional<SteadyTime> firstAnswer_;
};

} // namespace centipede
