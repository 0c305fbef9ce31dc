// What a running site's coordinator last said. A plain value.
#pragma once

#include "core/proto/control.pb.h"
#include "core/site/site_config.hpp"

namespace centipede::ui {

struct LiveState {
    proto::Overview overview;
    /// Of a live site: the same one for as long as the cameras and the schedule are.
    std::shared_ptr<const SiteConfig> config;
    /// Why the coordinator has not answered since; empty if it has.
    std::string trouble;
    /// This is a live site's home folder, and this console runs its coordinator.
    bool home = false;
    bool hosting = false;
    /// How far the coordinator's clock is ahead of this computer's.
    Duration clockAhead{};
};

} // namespace centipede::ui
