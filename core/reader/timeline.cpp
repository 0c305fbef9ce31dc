#include "core/reader/timeline.hpp"

#include "core/coding/reed_solomon.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

#include <cmath>
#include <ranges>

namespace centipede {
namespace {

using enum Timeline::State;

/// Between two consecutive parts of a run.
struct Joint {
    std::optional<WallTime> endOfEarlier;
    std::optional<WallTime> startOfLater;
    /// Each stretch that begins here, with 1, or ends here, with -1.
    std::vector<std::pair<const proto::Sketched::Stretch*, int>> changes;
};
using Joints = std::map<Sequence, Joint>;

std::map<std::string, Joints> jointsByRun(std::span<const proto::Sketched> sketches,
                                          const std::optional<ChainHead>& head) {
    std::map<std::string, Joints> runs;
    for (const proto::Sketched& sketch : sketches) {
        for (const proto::Sketched::Stretch& stretch : sketch.stretches()) {
            const Code code = fromMessage(stretch.code());
            if (!code.isValid() || stretch.index() >= code.signedShards() ||
                stretch.last() > maxSequence || stretch.first() > stretch.last()) {
                continue;
            }
            Joints& joints = runs[stretch.run()];
            joints[0].startOfLater = fromMicros(stretch.run_start());
            joints[stretch.first()].startOfLater = fromMicros(stretch.from());
            joints[stretch.first()].changes.emplace_back(&stretch, 1);
            joints[stretch.last() + 1].endOfEarlier = fromMicros(stretch.to());
            joints[stretch.last() + 1].changes.emplace_back(&stretch, -1);
        }
    }
    if (head) {
        Joints& joints = runs[toString(head->run)];
        joints[0].startOfLater = head->runStart;
        joints[head->sequence + 1].endOfEarlier = head->end;
    }
    return runs;
}

void addSpansOf(const Joints& joints, std::vector<Timeline::Span>& spans) {
    std::map<std::size_t, int> copies;
    int archived = 0;
    Code code;
    for (auto at = joints.begin(); std::next(at) != joints.end(); ++at) {
        for (const auto& [stretch, change] : at->second.changes) {
            code = change > 0 ? fromMessage(stretch->code()) : code;
            (stretch->whole() ? archived : copies[stretch->index()]) += change;
        }
        std::erase_if(copies, [](const auto& each) { return each.second == 0; });
        const Joint& begin = at->second;
        const Joint& end = std::next(at)->second;
        const auto numbers = std::ranges::to<std::vector>(copies | std::views::keys);
        const std::size_t shards = std::min(copies.size(), code.signedShards());
        const Timeline::State readable = shards >= code.n ? Healthy : Degraded;
        spans.push_back(
            {.time = {begin.startOfLater.value_or(begin.endOfEarlier.value_or(latestTime)),
                      end.endOfEarlier.value_or(end.startOfLater.value_or(earliestTime))},
             .state = shards > 0 && canRebuild(code, numbers) ? readable
                      : archived > 0                          ? Degraded
                                                              : Lost,
             .shards = shards,
             .code = code,
             .archived = archived > 0});
    }
}

/// Holders drop old footage file by file, and the newest is still on its way to some of them.
std::vector<Timeline::Span> explained(const std::vector<Timeline::Span>& found, WallTime keptSince,
                                      WallTime settledUntil) {
    std::vector<Timeline::Span> spans;
    for (Timeline::Span span : found) {
        if (span.state == Lost && span.time.from < keptSince) {
            spans.push_back({{span.time.from, std::min(span.time.to, keptSince)}, Expired});
            span.time.from = keptSince;
        }
        if (span.state == Lost) {
            span.time.to = std::min(span.time.to, settledUntil);
        } else if (span.time.from >= settledUntil && !spans.empty() && spans.back().isPlayable()) {
            span = {span.time, spans.back().state, spans.back().shards, spans.back().code,
                    span.archived};
        }
        spans.push_back(span);
    }
    return spans;
}

std::vector<Timeline::Span> joinedWithin(TimeRange window,
                                         const std::vector<Timeline::Span>& pieces) {
    std::vector<Timeline::Span> spans;
    for (Timeline::Span span : pieces) {
        span.time = {std::max(span.time.from, window.from), std::min(span.time.to, window.to)};
        if (span.time.from >= span.time.to) {
            continue;
        }
        if (!spans.empty() && spans.back().state == span.state &&
            spans.back().shards == span.shards && spans.back().archived == span.archived &&
            (spans.back().code == span.code || !span.isPlayable()) &&
            span.time.from - spans.back().time.to < 500ms) {
            spans.back().time.to = std::max(spans.back().time.to, span.time.to);
        } else {
            spans.push_back(span);
        }
    }
    return spans;
}

/// So that no one holder can make it up.
std::vector<float> medianActivity(std::size_t steps, std::span<const proto::Sketched> sketches) {
    std::vector<float> activity(steps);
    for (std::size_t step = 0; step < steps; ++step) {
        std::vector<float> rates;
        for (const proto::Sketched& sketch : sketches) {
            const auto at = static_cast<int>(step);
            if (at < sketch.activity_size() && sketch.activity(at) > 0 &&
                std::isfinite(sketch.activity(at))) {
                rates.push_back(sketch.activity(at));
            }
        }
        std::ranges::sort(rates);
        activity[step] = rates.empty() ? 0 : rates[rates.size() / 2];
    }
    return activity;
}

} // namespace

Timeline combineSketches(TimeRange window, std::size_t steps,
                         std::span<const proto::Sketched> sketches, const Recording& recording) {
    WallTime keptSince = earliestTime;
    WallTime oldest = recording.head ? recording.head->runStart : earliestTime;
    for (const proto::Sketched& sketch : sketches) {
        keptSince =
            std::max(keptSince, std::min(fromMicros(sketch.kept_since()), recording.promisedSince));
        oldest =
            sketch.has_oldest_run() ? std::min(oldest, fromMicros(sketch.oldest_run())) : oldest;
    }
    std::vector<Timeline::Span> spans{{{recording.first, oldest}, Lost}};
    for (const auto& [run, joints] : jointsByRun(sketches, recording.head)) {
        addSpansOf(joints, spans);
    }
    std::ranges::stable_sort(spans, {}, [](const Timeline::Span& span) { return span.time.from; });
    return {.window = window,
            .spans = joinedWithin(window, explained(spans, keptSince, recording.settledUntil)),
            .activity = medianActivity(steps, sketches)};
}

} // namespace centipede
