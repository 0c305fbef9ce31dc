// A live site as a fleet and a schedule, so that it can be drawn, drilled and planned from.
#pragma once

#include "core/coordinator/coordinator.hpp"
#include "core/proto/control.pb.h"
#include "core/site/site_config.hpp"

namespace centipede {

/// A camera that has no holders yet is one that only stores. There is no schedule until some has.
SiteConfig configOf(const proto::Overview& overview);
/// Null where there is no schedule.
std::shared_ptr<const Plan> planIn(const proto::Overview& overview, const SiteConfig& config);
/// Without the plan.
SiteHealth healthOf(const proto::Overview& overview);

} // namespace centipede
