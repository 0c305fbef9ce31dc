#include "core/report/charts.hpp"

#include <ranges>

namespace centipede::report {

using Look = Chart::Series::Look;

Chart survivalChart(std::span<const Rival> rivals, const Survival& survival) {
    Chart chart{.x = {"Radius of the attack", Chart::Unit::Metres},
                .y = {"Footage that survives", Chart::Unit::Share}};
    const auto add = [&](std::string name, const std::vector<double>& shares, Look look) {
        Chart::Series& series =
            chart.series.emplace_back(std::move(name), std::vector<Point>(), look);
        for (std::size_t step = 0; step < shares.size(); ++step) {
            series.points.push_back({survival.radiiM[step], shares[step]});
        }
    };
    for (std::size_t rival = 0; rival < rivals.size(); ++rival) {
        const std::string title(titleOf(rivals[rival].strategy));
        add(rival == 0 ? title + " (this plan)" : title, survival.shares[rival],
            rival == 0 ? Look::Main : Look::Other);
    }
    add("Own card only", survival.onOwnCards, Look::Baseline);
    return chart;
}

Chart tradeChart(std::span<const TradePoint> points) {
    Chart chart{.x = {"Days of footage kept", Chart::Unit::Plain},
                .y = {"Safe radius", Chart::Unit::Metres},
                .series = {{"Safe radius", {}, Look::Dotted}, {"Upper bound", {}, Look::Baseline}}};
    for (const TradePoint& point : std::views::reverse(points)) {
        chart.series[0].points.push_back({point.daysKept, point.plan->safeRadiusM()});
        chart.series[1].points.push_back({point.daysKept, point.plan->boundM});
    }
    return chart;
}

} // namespace centipede::report
