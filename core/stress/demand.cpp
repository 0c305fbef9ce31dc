#include "core/stress/demand.hpp"

#include "core/base/text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace centipede::stress {
namespace {

/// Among the steps of its own kind.
double shareOfPeak(const Step& step, const Scenario& scenario) {
    const auto peakOf = [](const Step& each) {
        return each.kind == Step::Kind::Readers ? static_cast<double>(each.readers) : each.megabits;
    };
    double highest = 0;
    for (const Step& each : scenario.steps) {
        highest = std::max(highest, each.kind == step.kind ? peakOf(each) : 0);
    }
    return peakOf(step) / highest;
}

} // namespace

Demand demandAt(const Scenario& scenario, double at, std::size_t spare) {
    Demand demand;
    for (const Step& step : scenario.steps) {
        if (!step.isLoad() || at < step.at || at >= step.end()) {
            continue;
        }
        const double share = (at - step.at) / step.length;
        const double rate = share * step.megabits * 1e6;
        demand.share = std::max(demand.share, share * shareOfPeak(step, scenario));
        if (step.kind == Step::Kind::Bitrate) {
            demand.extraBitsPerSecond = std::max(demand.extraBitsPerSecond, rate);
        } else if (step.kind == Step::Kind::Readers) {
            const double readers = std::ceil(share * static_cast<double>(step.readers));
            demand.readers = std::max(demand.readers, static_cast<std::size_t>(readers));
        } else {
            demand.testBitsPerSecond = std::max(demand.testBitsPerSecond, rate);
            demand.testNodes = std::max(demand.testNodes, step.nodes.value_or(spare));
        }
    }
    return demand;
}

std::string describe(const Demand& demand) {
    std::vector<std::string> parts;
    if (demand.extraBitsPerSecond > 0) {
        parts.push_back(formatRate(demand.extraBitsPerSecond) + " more from each camera");
    }
    if (demand.readers > 0) {
        parts.push_back(countOf(demand.readers, "reader"));
    }
    if (demand.testNodes > 0) {
        parts.push_back(fmt::format("{} of test data to each of {}",
                                    formatRate(demand.testBitsPerSecond),
                                    countOf(demand.testNodes, "node")));
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

} // namespace centipede::stress
