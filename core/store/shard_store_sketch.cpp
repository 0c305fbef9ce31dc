// The part of a ShardStore that describes a camera's footage for a timeline, from its index alone.

#include "core/store/shard_store.hpp"

#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

#include <ranges>

namespace centipede {
namespace {

constexpr std::size_t mostSketchSteps = 2000;
constexpr int mostSketchStretches = 50'000;
/// A longer wait between two parts is a pause in the recording.
constexpr Duration longestJoint = 2s;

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

} // namespace

void ShardStore::sketchRun(const RunId& id, const Run& run, TimeRange window,
                           proto::Sketched& sketch, const std::function<void(const Entry&)>& each) {
    // With a part on either side, so that a hole at the window's edge shows as one.
    auto first = std::ranges::lower_bound(run, window.from, {},
                                          [](const Entry& entry) { return entry.time.to; });
    auto last = std::ranges::upper_bound(run, window.to, {},
                                         [](const Entry& entry) { return entry.time.from; });
    first -= first != run.begin() ? 1 : 0;
    last += last != run.end() ? 1 : 0;
    proto::Sketched::Stretch* stretch = nullptr;
    for (const Entry& entry : std::ranges::subrange(first, std::max(first, last))) {
        if (entry.damaged) {
            continue;
        }
        const Code code{entry.n, entry.k};
        if (stretch == nullptr || stretch->last() + 1 != entry.sequence ||
            stretch->index() != entry.index || fromMessage(stretch->code()) != code ||
            entry.time.from - fromMicros(stretch->to()) > longestJoint) {
            if (sketch.stretches_size() == mostSketchStretches) {
                return;
            }
            stretch = sketch.add_stretches();
            stretch->set_run(toString(id));
            stretch->set_run_start(toMicros(run.start));
            stretch->set_first(entry.sequence);
            stretch->set_from(toMicros(entry.time.from));
            stretch->set_index(entry.index);
            toMessage(code, *stretch->mutable_code());
        }
        stretch->set_last(entry.sequence);
        stretch->set_to(toMicros(entry.time.to));
        each(entry);
    }
}

void ShardStore::sketch(const CameraId& camera, TimeRange window, std::size_t steps,
                        proto::Sketched& sketch) const {
    sketch.set_kept_since(toMicros(keptSince()));
    const auto owner = owners_.find(camera);
    if (owner == owners_.end() || window.from >= window.to) {
        return;
    }
    ActivityTally tally(window, std::min(steps, mostSketchSteps));
    for (const auto& [id, run] : owner->second.runs) {
        if (!sketch.has_oldest_run() || toMicros(run.start) < sketch.oldest_run()) {
            sketch.set_oldest_run(toMicros(run.start));
        }
        if (run.back().time.to >= window.from && run.start <= window.to) {
            sketchRun(id, run, window, sketch, [&](const Entry& entry) {
                tally.add(entry.time, entry.bodySize, entry.keyFrame);
            });
        }
    }
    tally.writeTo(sketch);
}

} // namespace centipede
