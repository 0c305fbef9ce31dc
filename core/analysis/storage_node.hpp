// Where one more node, which only stores, would do the most for the safe radius.
#pragma once

#include "core/planning/planner.hpp"

namespace centipede {

struct NodeSite {
    /// Ready to add at the fleet's end.
    Camera node;
    /// The camera that it stands beside.
    std::size_t beside = 0;
    /// What no schedule could exceed with it.
    double boundM = 0;
};

/// Farther away is always better, so only the site's own edge is tried, where there is power and
/// a network: beside the outermost camera in each of twelve directions. The node has room for a
/// shard of every camera, up to a thousand. Best first.
Result<std::vector<NodeSite>> rankNodeSites(const Fleet& fleet, const PlanRequest& request,
                                            const Progress& progress = {});

struct NodeSuggestion {
    NodeSite site;
    /// For the fleet with the node.
    Plan plan;

    [[nodiscard]] bool improvesOn(const Plan& now) const {
        return plan.safeRadiusM() >= now.safeRadiusM() + 1;
    }
};

/// Plans with the node on the most promising of those, and gives the best.
Result<NodeSuggestion> suggestStorageNode(const Fleet& fleet, const PlanRequest& request,
                                          const Progress& progress = {});

} // namespace centipede
