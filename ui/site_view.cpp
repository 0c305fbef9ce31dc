#include "ui/site_view.hpp"

#include "core/planning/safety.hpp"
#include "ui/live/live_state.hpp"

namespace centipede::ui {
namespace {

/// What is really stored counts, and a drill can only make that less.
void useStoredRadii(const Fleet& fleet, SiteView& view) {
    const bool drilled =
        std::ranges::contains(view.snapshot.cameras, true, &EmulatedCamera::destroyed);
    for (std::size_t i = 0; i < view.safeRadiusM.size(); ++i) {
        const proto::Overview::Node& node = view.desk->overview.nodes(static_cast<int>(i));
        const auto stored =
            node.has_safe_radius_m() ? std::optional(node.safe_radius_m()) : std::nullopt;
        if (!fleet[i].storageOnly) {
            view.safeRadiusM[i] = drilled ? std::min(view.safeRadiusM[i], stored) : stored;
        }
    }
}

} // namespace

SiteView viewOf(const SiteBackend& site, const SiteView& before) {
    SiteView view{.snapshot = site.snapshot(), .gone = {}, .safeRadiusM = {}};
    const SiteHealth& health = view.snapshot.health;
    for (std::size_t i = 0; i < health.cameras.size(); ++i) {
        view.gone.push_back(view.snapshot.cameras[i].destroyed ||
                            health.cameras[i].state == CameraHealth::State::Silent);
    }
    if (!health.plan || (view.gone == before.gone && health.plan == before.snapshot.health.plan)) {
        view.safeRadiusM = before.safeRadiusM;
        view.safeRadiusM.resize(view.gone.size());
        return view;
    }
    for (std::size_t i = 0; i < health.cameras.size(); ++i) {
        const Placement& placement = health.plan->schedule[i];
        const std::optional<Disc> spot =
            survivingHolders(placement, view.gone) == placement.code.n
                ? health.plan->weakestSpots[i]
                : remainingWeakestSpot(site.fleet(), placement, view.gone);
        view.safeRadiusM.push_back(spot.transform([](const Disc& disc) { return disc.radiusM; }));
    }
    return view;
}

SiteView withState(SiteView view, SiteBackend& site) {
    view.desk = site.state();
    view.live = site.live() != nullptr ? view.desk : nullptr;
    if (view.desk && view.desk->overview.healing()) {
        useStoredRadii(site.fleet(), view);
    }
    return view;
}

} // namespace centipede::ui
