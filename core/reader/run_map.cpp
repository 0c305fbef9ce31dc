#include "core/reader/run_map.hpp"

#include <algorithm>

namespace centipede {

namespace {

/// The last part is the earliest known to reach the wanted end, or failing that the latest known.
void extend(RunSpan& span, WallTime wantedEnd, Sequence sequence, WallTime end) {
    const bool better = span.end >= wantedEnd ? end >= wantedEnd && sequence < span.last
                                              : sequence > span.last && end >= span.end;
    if (better) {
        span.last = sequence;
        span.end = end;
    }
}

} // namespace

void RunMap::add(const PartHeader& header) {
    RunSpan& span = runs_
                        .try_emplace(header.run, header.run, header.runStart, 0, header.sequence,
                                     header.time.to)
                        .first->second;
    extend(span, wanted_.to, header.sequence, header.time.to);
    if (header.time.from <= wanted_.from) {
        const bool hasOwnKeyFrame = header.firstKeyFrame && *header.firstKeyFrame <= wanted_.from;
        span.first = std::max(span.first, hasOwnKeyFrame ? header.sequence : header.keyFramePart);
    }
}

std::vector<RunSpan> RunMap::spans(const std::optional<ChainHead>& head) const {
    std::map<RunId, RunSpan> runs = runs_;
    if (head) {
        RunSpan& span =
            runs.try_emplace(head->run, head->run, head->runStart, 0, head->sequence, head->end)
                .first->second;
        if (head->sequence > span.last) {
            extend(span, wanted_.to, head->sequence, head->end);
        }
    }
    std::vector<RunSpan> spans;
    for (const auto& [run, span] : runs) {
        if (span.end > wanted_.from && span.runStart < wanted_.to && span.first <= span.last) {
            spans.push_back(span);
        }
    }
    std::ranges::stable_sort(spans, {}, &RunSpan::runStart);
    return spans;
}

} // namespace centipede
