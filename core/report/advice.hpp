// What would make a site safer, with the figures that each change would give.
#pragma once

#include "core/analysis/survival.hpp"
#include "core/report/document.hpp"
#include "core/report/drill.hpp"

namespace centipede::report {

Result<Bullets> adviseOn(const Drill& drill, const Forecast& forecast,
                         std::span<const Rival> rivals, const Progress& progress);

} // namespace centipede::report
