#include "core/reader/run_map.hpp"

#include <algorithm>

namespace centipede {

/// The last part is the earliest known to reach the wanted end, or failing that the latest known.
void RunMap::extend(const RunId& run, WallTime runStart, Sequence sequence, WallTime end) {
    RunSpan& span = runs_.try_emplace(run, run, runStart, 0, sequence, end).first->second;
    const bool better =
        span.end >= wanted_.to ? end >= wanted_.to && sequence < span.last : sequence > span.last;
    if (better) {
        span.last = sequence;
        span.end = end;
    }
}

void RunMap::add(const PartHeader& header) {
    extend(header.run, header.runStart, header.sequence, header.time.to);
    if (header.time.from <= wanted_.from) {
        const bool hasOwnKeyFrame = header.firstKeyFrame && *header.firstKeyFrame <= wanted_.from;
        Sequence& first = runs_.at(header.run).first;
        first = std::max(first, hasOwnKeyFrame ? header.sequence : header.keyFramePart);
    }
}

void RunMap::add(const ChainHead& head) {
    extend(head.run, head.runStart, head.sequence, head.end);
}

std::vector<RunSpan> RunMap::spans() const {
    std::vector<RunSpan> spans;
    for (const auto& [run, span] : runs_) {
        if (span.end > wanted_.from && span.runStart < wanted_.to && span.first <= span.last) {
            spans.push_back(span);
        }
    }
    std::ranges::stable_sort(spans, {}, &RunSpan::runStart);
    return spans;
}

} // namespace centipede
