#include "ui/footage/feed.hpp"

#include "core/base/text.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

/// A part is sealed, sent and synced well within this.
constexpr Duration freshest = 1s;
/// Until then, a recording camera's missing footage may only be late.
constexpr Duration settledAfter = 8s;
constexpr Duration shortestRead = 1s;
constexpr Duration keptBehind = 10s;

QString explainGap(const Gap& gap) {
    switch (gap.kind) {
    case Gap::Kind::NotRecorded:
        return Feed::tr("Nothing was recorded at this time.");
    case Gap::Kind::Lost:
        return Feed::tr("Too few holders have this footage.");
    default:
        return Feed::tr("This cannot be played: %1.").arg(toQString(printable(gap.reason, 400)));
    }
}

} // namespace

Feed::Feed(Session& session, std::size_t camera)
    : session_(session),
      id_(session.fleet()[camera].id),
      camera_(static_cast<int>(camera)),
      avoided_(session.avoided()) {
    connect(&session_, &Session::viewChanged, this, &Feed::followSite);
    connect(&session_, &Session::fleetChanged, this, [this] {
        const auto found = std::ranges::find(session_.fleet(), id_, &Camera::id);
        camera_ = found == session_.fleet().end()
                      ? -1
                      : static_cast<int>(found - session_.fleet().begin());
        Q_EMIT renumbered();
    });
    followSite();
}

void Feed::close() {
    session_.disconnect(this);
    camera_ = -1;
    reader_.cancel();
    decoder_.cancel();
    surveyor_.cancel();
}

QString Feed::label() const {
    return toQString(printable(
        camera_ < 0 ? id_.text() : session_.fleet()[static_cast<std::size_t>(camera_)].label()));
}

bool Feed::isRecording() const {
    const auto index = static_cast<std::size_t>(camera_);
    return camera_ >= 0 && session_.view().snapshot.health.cameras[index].recording &&
           !session_.view().gone[index];
}

std::optional<WallTime> Feed::end() const {
    return camera_ < 0 ? std::nullopt
                       : session_.view()
                             .snapshot.health.cameras[static_cast<std::size_t>(camera_)]
                             .head.transform([](const ChainHead& head) { return head.end; });
}

ReadRequest Feed::requestFor(TimeRange range) const {
    return {.camera = id_, .range = range, .checkEveryHolder = false, .avoid = avoided_};
}

void Feed::followSite() {
    if (std::set<CameraId> now = session_.avoided(); now != avoided_) {
        // What was read before a drill began or ended says nothing of what can be read now.
        avoided_ = std::move(now);
        restartAt(wanted_);
    }
    std::vector<TimeRange> locks;
    for (const proto::Lock& lock : session_.view().desk->overview.charter().locks()) {
        if (std::ranges::contains(lock.cameras(), id_.text())) {
            locks.push_back({fromMicros(lock.from()), fromMicros(lock.to())});
        }
    }
    if (std::exchange(locks_, locks) != locks) {
        Q_EMIT timelineChanged();
    }
}

void Feed::restartAt(WallTime time) {
    reader_.cancel();
    decoder_.cancel();
    read_ = {time, time};
    reading_.reset();
    // One that fails must not hold the others up each time that they leave it behind.
    nextRead_ = failure_.isEmpty() ? SteadyTime() : nextRead_;
    frames_.clear();
    gaps_.clear();
    reel_ = std::make_shared<Reel>();
    decoding_ = false;
    tried_.reset();
}

void Feed::moveTo(WallTime time, Duration ahead) {
    wanted_ = time;
    if (!reel_ || time < read_.from || time > reading_.value_or(read_.to) + shortestRead) {
        restartAt(time);
    }
    forgetBefore(time - keptBehind);
    readAhead(ahead);
    show();
}

void Feed::forgetBefore(WallTime time) {
    if (time - read_.from < keptBehind || time >= read_.to) {
        return;
    }
    read_.from = time;
    frames_.erase(frames_.begin(), frames_.lower_bound(time - shortestRead));
    std::erase_if(gaps_, [time](const Gap& gap) { return gap.time.to < time; });
    decoder_.run(
        [reel = reel_, time](const std::stop_token&) {
            reel->dropBefore(time - shortestRead);
            return true;
        },
        [](bool) {});
}

void Feed::readAhead(Duration ahead) {
    const WallTime limit = isRecording() ? session_.now() - freshest : latestTime;
    const TimeRange next{read_.to, std::min(std::max(read_.to, wanted_) + ahead, limit)};
    const bool due =
        read_.to - wanted_ < ahead && next.length() >= (hasRead(wanted_) ? shortestRead : 1ms);
    if (reading_ || !due || steadyTime() < nextRead_) {
        return;
    }
    reading_ = next.to;
    reader_.run([access = session_.access(), request = requestFor(next)](
                    const std::stop_token& stop) { return retrieveExcerpt(access, request, stop); },
                [this, next](Result<Excerpt> read) { adopt(next, std::move(read)); });
}

void Feed::adopt(TimeRange asked, Result<Excerpt> read) {
    reading_.reset();
    failure_ = read ? QString() : sentence(read.error().message);
    if (!read) {
        nextRead_ = steadyTime() + 2s;
        show();
        return;
    }
    std::vector<Gap>& gaps = read->report.gaps;
    read_.to = asked.to;
    const WallTime settled = session_.now() - settledAfter;
    while (isRecording() && !gaps.empty() && gaps.back().time.to >= read_.to &&
           read_.to > settled) {
        read_.to = gaps.back().time.to =
            std::clamp(settled, gaps.back().time.from, gaps.back().time.to);
        nextRead_ = steadyTime() + 400ms;
        if (gaps.back().time.length() > Duration::zero()) {
            break;
        }
        gaps.pop_back();
    }
    read_.to = std::max(read_.to, asked.from);
    gaps_.insert(gaps_.end(), gaps.begin(), gaps.end());
    for (const Stretch& stretch : read->stretches) {
        for (const Packet& packet : stretch.packets) {
            if (!packet.hidden) {
                frames_.insert(packet.captured);
            }
        }
    }
    listHolders(read->report);
    decoder_.run(
        [reel = reel_, stretches = std::move(read->stretches)](const std::stop_token&) mutable {
            reel->add(std::move(stretches));
            return true;
        },
        [](bool) {});
    show();
}

void Feed::listHolders(const ReadReport& report) {
    const bool any = std::ranges::any_of(report.holders, [](const HolderReport& holder) {
        return holder.usedShards > 0 || !holder.problem.empty();
    });
    QVariantList holders;
    for (const HolderReport& holder : report.holders) {
        const auto node = std::ranges::find(session_.fleet(), holder.id, &Camera::id);
        const bool known = node != session_.fleet().end();
        const bool bad = holder.badShards > 0 || !holder.problem.empty();
        QString text = holder.usedShards > 0 ? tr("Serving") : tr("Standing by");
        if (bad) {
            text = holder.badShards > 0 ? tr("Sent bad shards") : tr("Out of reach");
        }
        holders.append(
            QVariantMap{{"camera", known ? static_cast<int>(node - session_.fleet().begin()) : -1},
                        {"label", toQString(printable(known ? node->label() : holder.id.text()))},
                        {"text", text},
                        {"serving", holder.usedShards > 0},
                        {"bad", bad}});
    }
    if (any && std::exchange(holders_, holders) != holders) {
        Q_EMIT holdersChanged();
    }
}

const Gap* Feed::gapAt(WallTime time) const {
    const auto gap = std::ranges::find_if(
        gaps_, [time](const Gap& each) { return time >= each.time.from && time < each.time.to; });
    return gap == gaps_.end() ? nullptr : &*gap;
}

std::optional<WallTime> Feed::frameAt(WallTime time) const {
    const auto after = frames_.upper_bound(time);
    return after == frames_.begin() ? std::nullopt : std::optional(*std::prev(after));
}

std::optional<WallTime> Feed::frameAfter(WallTime time) const {
    const auto after = frames_.upper_bound(time);
    return after == frames_.end() ? std::nullopt : std::optional(*after);
}

std::optional<WallTime> Feed::footageFrom(WallTime time) const {
    if (gapAt(time) == nullptr) {
        return time;
    }
    if (const auto next = frameAfter(time)) {
        return next;
    }
    const auto span = std::ranges::find_if(timeline_.spans, [this](const Timeline::Span& each) {
        return each.isPlayable() && each.time.to > read_.to;
    });
    const bool surveyed = read_.to >= timeline_.window.from && read_.to < timeline_.window.to;
    if (surveyed && span != timeline_.spans.end()) {
        return std::max(span->time.from, read_.to);
    }
    if (!isRecording() && end() <= read_.to) {
        return std::nullopt;
    }
    return surveyed ? std::clamp(session_.now() - settledAfter, read_.to, timeline_.window.to)
                    : read_.to;
}

void Feed::show() {
    const bool known = hasRead(wanted_);
    const Gap* gap = known ? gapAt(wanted_) : nullptr;
    QString message = gap != nullptr ? explainGap(*gap) : known ? decodingFailure_ : failure_;
    if (gap != nullptr && !isRecording() && end() && wanted_ >= end() && !frameAfter(wanted_)) {
        message = tr("Its footage ends at %1.")
                      .arg(momentText(frameAt(wanted_).value_or(end().value_or(wanted_))));
    }
    const bool waiting = !known && failure_.isEmpty();
    if (std::tie(message, waiting) != std::tie(message_, waiting_)) {
        message_ = message;
        waiting_ = waiting;
        Q_EMIT changed();
    }
    const std::optional<WallTime> frame = frameAt(wanted_);
    if (known && frame && frame != tried_ && !decoding_) {
        decode(*frame);
    } else if (known && !frame && imageTime_) {
        image_ = {};
        imageTime_.reset();
        tried_.reset();
        Q_EMIT frameChanged();
    }
}

/// One frame at a time; if that falls behind, frames are skipped.
void Feed::decode(WallTime frame) {
    decoding_ = true;
    tried_ = frame;
    decoder_.run([reel = reel_, frame](
                     const std::stop_token&) { return reel->pictureAt(frame).transform(toImage); },
                 [this, frame](const Result<QImage>& image) {
                     decoding_ = false;
                     decodingFailure_ = image ? QString() : sentence(image.error().message);
                     if (image) {
                         image_ = *image;
                         imageTime_ = frame;
                         Q_EMIT frameChanged();
                     }
                     show();
                 });
}

QString Feed::timeText() const {
    return imageTime_.transform(clockText).value_or(QString());
}

} // namespace centipede::ui
