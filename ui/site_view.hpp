// What the console knows of whatever is open, at one moment. A plain value.
#pragma once

#include "ui/site_backend.hpp"

namespace centipede::ui {

/// A snapshot, and what follows from it.
struct SiteView {
    SiteSnapshot snapshot;
    /// Destroyed or silent.
    std::vector<bool> gone;
    /// Each camera's safe radius among the nodes that are left; nothing where too few are.
    std::vector<std::optional<double>> safeRadiusM;
    /// Null unless the site is running.
    std::shared_ptr<const LiveState> desk;
    /// The same, but null for an emulated site too.
    std::shared_ptr<const LiveState> live;
};

/// By the schedule alone. `before` saves working out again what has not changed.
SiteView viewOf(const SiteBackend& site, const SiteView& before);
/// Adds what the coordinator last said.
SiteView withState(SiteView view, SiteBackend& site);

} // namespace centipede::ui
