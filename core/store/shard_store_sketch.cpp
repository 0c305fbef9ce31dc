// The part of a ShardStore that describes a camera's footage for a timeline, from its index alone.

#include "core/store/shard_store.hpp"

#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

constexpr std::size_t mostSketchSteps = 2000;
constexpr int mostSketchStretches = 50'000;
/// A window with more spans than this is drawn from their averages, without reading their indexes.
constexpr std::ptrdiff_t mostSpansRead = 256;

/// A key frame is large whatever it shows, so parts with one count only where there are few others.
class ActivityTally {
public:
    ActivityTally(TimeRange window, std::size_t steps) : window_(window), sums_(steps) {}

    void add(TimeRange time, double bytes, bool keyFrame) {
        if (sums_.empty() || time.length() <= Duration::zero() || time.to <= window_.from ||
            time.from >= window_.to) {
            return;
        }
        const double rate = bytes / toSeconds(time.length());
        ++parts_;
        plainParts_ += keyFrame ? 0U : 1U;
        lastPlain_ = keyFrame ? lastPlain_ : rate;
        for (std::size_t step = stepOf(time.from); step <= stepOf(time.to - 1us); ++step) {
            sums_[step].all += rate;
            sums_[step].plain += lastPlain_;
            ++sums_[step].parts;
        }
    }

    void writeTo(proto::Sketched& sketch) const {
        for (const Sum& sum : sums_) {
            const double total = 4 * plainParts_ >= parts_ ? sum.plain : sum.all;
            sketch.add_activity(static_cast<float>(total / std::max(sum.parts, 1.0)));
        }
    }

private:
    struct Sum {
        double all = 0;
        double plain = 0;
        double parts = 0;
    };

    [[nodiscard]] std::size_t stepOf(WallTime time) const {
        const auto steps = static_cast<double>(sums_.size());
        return static_cast<std::size_t>(std::clamp(
            steps * toSeconds(time - window_.from) / toSeconds(window_.length()), 0.0, steps - 1));
    }

    TimeRange window_;
    std::vector<Sum> sums_;
    std::size_t parts_ = 0;
    std::size_t plainParts_ = 0;
    double lastPlain_ = 0;
};

/// To the last stretch if it goes on from that. False if there is no room for another.
bool addStretch(proto::Sketched& sketch, const RunId& id, const HeldRun& run,
                const HeldSpan& more) {
    proto::Sketched::Stretch* stretch =
        sketch.stretches().empty() ? nullptr : &*sketch.mutable_stretches()->rbegin();
    if (stretch == nullptr || stretch->last() + 1 != more.first || stretch->run() != asText(id) ||
        stretch->index() != more.index || fromMessage(stretch->code()) != more.code() ||
        more.time.from - fromMicros(stretch->to()) > HeldSpan::longestJoint) {
        if (sketch.stretches_size() == mostSketchStretches) {
            return false;
        }
        stretch = sketch.add_stretches();
        stretch->set_run(toString(id));
        stretch->set_run_start(toMicros(run.start));
        stretch->set_first(more.first);
        stretch->set_from(toMicros(more.time.from));
        stretch->set_index(more.index);
        toMessage(more.code(), *stretch->mutable_code());
    }
    stretch->set_last(more.last);
    stretch->set_to(toMicros(more.time.to));
    return true;
}

} // namespace

void ShardStore::sketchRun(const RunId& id, HeldRun& run, TimeRange window, bool coarsely,
                           proto::Sketched& sketch, const Tally& tally) {
    // From before the window to after it, so that a hole at its edge shows as one.
    const auto [first, last] = partsAround(run, window);
    for (auto span = run.from(first); span != run.spans.end() && span->first <= last; ++span) {
        if (coarsely && span->page != 0 && span->first >= first && span->last <= last &&
            !run.hasDamage(*span)) {
            if (!addStretch(sketch, id, run, *span)) {
                return;
            }
            tally(span->time, span->activity * toSeconds(span->time.length()), false);
            continue;
        }
        const std::span<const HeldPart> parts = partsOf(*span);
        for (Sequence at = std::max(first, span->first); at <= std::min(last, span->last); ++at) {
            const auto part = parts.subspan(static_cast<std::size_t>(at - span->first), 1);
            if (run.damaged.contains(at)) {
                continue;
            }
            if (!addStretch(sketch, id, run, span->piece(at, part))) {
                return;
            }
            tally(part.front().time, part.front().bodySize, part.front().keyFrame);
        }
    }
}

void ShardStore::sketch(const CameraId& camera, TimeRange window, std::size_t steps,
                        proto::Sketched& sketch) {
    sketch.set_kept_since(toMicros(keptSince()));
    const auto owner = owners_.find(camera);
    if (owner == owners_.end() || window.from >= window.to) {
        return;
    }
    ActivityTally tally(window, std::min(steps, mostSketchSteps));
    std::ptrdiff_t spans = 0;
    for (const auto& [id, run] : owner->second.runs) {
        spans += std::ranges::count_if(run.spans, [&](const HeldSpan& span) {
            return span.time.to >= window.from && span.time.from <= window.to;
        });
    }
    for (auto& [id, run] : owner->second.runs) {
        if (!sketch.has_oldest_run() || toMicros(run.start) < sketch.oldest_run()) {
            sketch.set_oldest_run(toMicros(run.start));
        }
        if (run.spans.back().time.to >= window.from && run.start <= window.to) {
            sketchRun(id, run, window, spans > mostSpansRead, sketch,
                      std::bind_front(&ActivityTally::add, &tally));
        }
    }
    tally.writeTo(sketch);
}

} // namespace centipede
