// A feed's timeline.

#include "ui/footage/feed.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

constexpr std::size_t mostActivitySteps = 240;
/// A shorter step would often hold no part at all.
constexpr Duration shortestActivityStep = 1s;

} // namespace

void Feed::survey(TimeRange window) {
    if (std::exchange(surveying_, window) == window) {
        return;
    }
    const auto steps = std::clamp<std::size_t>(
        static_cast<std::size_t>(window.length() / shortestActivityStep), 1, mostActivitySteps);
    surveyor_.cancel();
    surveyor_.run(
        [access = session_.access(), request = requestFor(window),
         steps](const std::stop_token& stop) { return readTimeline(access, request, steps, stop); },
        [this](Result<Timeline> found) {
            surveying_.reset();
            timelineProblem_ = found ? QString() : sentence(found.error().message);
            timeline_ = std::move(found).value_or(Timeline{.window = {earliestTime, earliestTime}});
            Q_EMIT timelineChanged();
        });
}

QString Feed::describeAt(double millis) const {
    const WallTime time = fromMillis(millis);
    const auto holds = [time](TimeRange range) { return time >= range.from && time < range.to; };
    const auto span = std::ranges::find_if(timeline_.spans, holds, &Timeline::Span::time);
    QString text = tr("Not recorded");
    if (span != timeline_.spans.end()) {
        const std::array states{tr("Healthy"), tr("Degraded"), tr("Lost"),
                                tr("Dropped for its age")};
        text = states.at(std::to_underlying(span->state));
        if (span->state != Timeline::State::Expired && span->code.n > 0) {
            text = (span->code.isLocal() ? tr("%1: %2 of %3 shards, and at least %4 are needed")
                                         : tr("%1: %2 of %3 shards, and %4 are needed"))
                       .arg(text)
                       .arg(span->shards)
                       .arg(std::max(span->code.n, span->shards))
                       .arg(span->code.k);
        }
        text = span->archived ? tr("%1. Archived").arg(text) : text;
    }
    return std::ranges::any_of(locks_, holds) ? tr("%1. Locked").arg(text) : text;
}

} // namespace centipede::ui
