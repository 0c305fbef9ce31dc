#include "core/reader/footage.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"

#include <algorithm>

namespace centipede {

std::size_t ReadReport::badShards() const {
    std::size_t total = 0;
    for (const HolderReport& holder : holders) {
        total += holder.badShards;
    }
    return total;
}

bool ReadReport::isSealedToOthers() const {
    return std::ranges::any_of(gaps, &Gap::isSealedToOthers);
}

Error explainEmptyRead(const ReadRequest& request, const ReadReport& report) {
    const std::string camera = quote(request.camera.text());
    const auto missing = [](const Gap& gap) { return gap.kind != Gap::Kind::NotRecorded; };
    const auto first = std::ranges::find_if(report.gaps, missing);
    if (first != report.gaps.end()) {
        const auto last = std::find_if(report.gaps.rbegin(), report.gaps.rend(), missing);
        return {Fault::Unavailable,
                fmt::format("the footage of camera {} from {} to {} cannot be recovered: {}",
                            camera, formatTime(first->time.from), formatTime(last->time.to),
                            last->reason)};
    }
    std::string message = fmt::format("there is no footage of camera {}", camera);
    if (request.range.from != earliestTime) {
        message += " from " + formatTime(request.range.from);
    }
    if (request.range.to != latestTime) {
        message += " up to " + formatTime(request.range.to);
    }
    const auto away = static_cast<std::size_t>(std::ranges::count_if(
        report.holders, [](const HolderReport& holder) { return !holder.problem.empty(); }));
    if (away > 0) {
        message += fmt::format("; {} could not be reached", countOf(away, "holder"));
    }
    return {Fault::NotFound, message};
}

} // namespace centipede
