// The analyses as charts.
#pragma once

#include "core/analysis/survival.hpp"
#include "core/analysis/trade.hpp"
#include "core/report/chart.hpp"

namespace centipede::report {

Chart survivalChart(std::span<const Rival> rivals, const Survival& survival);
Chart tradeChart(std::span<const TradePoint> points);

} // namespace centipede::report
