#include "ui/footage/review.hpp"

#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

/// Room for a part to arrive, and for the read after this one.
constexpr Duration liveLag = 3500ms;
constexpr double readAheadS = 3;
constexpr double fastest = 16;

} // namespace

Review::Review(Session& session) : session_(session) {
    ticker_.setInterval(20ms);
    ticker_.setTimerType(Qt::PreciseTimer);
    connect(&ticker_, &QTimer::timeout, this, &Review::tick);
    connect(&surveyTimer_, &QTimer::timeout, this, &Review::survey);
    connect(&session_, &Session::closing, this, &Review::clear);
    // Only once a zoom or a drag has come to rest.
    connect(&window_, &TimeWindow::moved, this, [this] { surveyTimer_.start(120ms); });
    const auto wake = [this] {
        if (!watched_ || feeds_.empty()) {
            ticker_.stop();
        } else if (!ticker_.isActive()) {
            tickedAt_ = steadyTime();
            ticker_.start();
            surveyTimer_.start(0ms);
        }
    };
    connect(this, &Review::changed, this, wake);
    connect(this, &Review::feedsChanged, this, wake);
    connect(this, &Review::feedsChanged, this, &Review::camerasChanged);
}

QList<int> Review::cameras() const {
    QList<int> cameras;
    std::ranges::transform(feeds_, std::back_inserter(cameras), &Feed::camera);
    return cameras;
}

void Review::clear() {
    thumbnail_.clear();
    window_.mark(0, 0);
    for (const int camera : cameras()) {
        remove(camera);
    }
}

bool Review::addFeed(int camera) {
    const auto index = static_cast<std::size_t>(camera);
    if (!session_.isRunning() || index >= session_.fleet().size() || cameras().contains(camera)) {
        return false;
    }
    if (session_.fleet()[index].storageOnly &&
        !session_.view().snapshot.health.cameras[index].head) {
        Q_EMIT session_.noticed(tr("That node has recorded nothing."), false);
        return false;
    }
    if (std::cmp_greater_equal(feeds_.size(), mostFeeds)) {
        Q_EMIT session_.noticed(
            tr("%1 cameras play at once. Close one to add another.").arg(mostFeeds), false);
        return false;
    }
    feeds_.append(new Feed(session_, index));
    feeds_.back()->setParent(this);
    connect(feeds_.back(), &Feed::renumbered, this, &Review::camerasChanged);
    surveyTimer_.start(0ms);
    Q_EMIT feedsChanged();
    return true;
}

void Review::add(int camera) {
    if (!addFeed(camera) || feeds_.size() > 1) {
        return;
    }
    const Feed& feed = *feeds_.front();
    const WallTime end = feed.isRecording() ? session_.now() : feed.end().value_or(session_.now());
    window_.show({end - 4min, end + 1min});
    if (feed.isRecording()) {
        follow();
    } else {
        speed_ = 1;
        moveTo(end - 30s);
        setMode(true, false);
    }
}

void Review::remove(int camera) {
    if (const qsizetype at = cameras().indexOf(camera); at >= 0) {
        Feed* feed = feeds_.takeAt(at);
        Q_EMIT feedsChanged();
        feed->close();
        feed->deleteLater();
    }
}

void Review::open(const QList<int>& cameras, TimeRange range) {
    clear();
    for (const int camera : cameras.mid(0, mostFeeds)) {
        addFeed(camera);
    }
    window_.show({range.from - range.length() / 10, range.to + range.length() / 5});
    window_.mark(toMillis(range.from), toMillis(range.to));
    speed_ = 1;
    moveTo(range.from);
    setMode(true, false);
}

void Review::setMode(bool playing, bool following) {
    playing_ = playing;
    following_ = following;
    Q_EMIT changed();
}

void Review::moveTo(WallTime time) {
    // Whoever has looked elsewhere along the timeline is left there.
    const bool inView = position_ >= window_.range().from && position_ < window_.range().to;
    if (std::exchange(position_, time) != time) {
        if (inView) {
            window_.reveal(time);
        }
        Q_EMIT moved();
    }
}

void Review::toggle() {
    if (!playing_ && (position_ == endedAt_ || !advanced({}))) {
        moveTo(window_.isMarked() ? window_.markedRange().from : window_.range().from);
    }
    setMode(!playing_, false);
}

void Review::seek(double millis) {
    moveTo(std::min(fromMillis(millis), session_.now() - liveLag));
    window_.reveal(position_);
    setMode(playing_, false);
}

QString Review::goTo(const QString& text) {
    const Result<WallTime> time = parseTyped(text, session_.now());
    if (time) {
        seek(toMillis(*time));
    }
    return time ? QString() : sentence(time.error().message);
}

void Review::step(bool forwards) {
    setMode(false, false);
    // The first camera that has a picture sets the pace.
    for (const Feed* feed : feeds_) {
        const std::optional<WallTime> shown = feed->frameAt(position_);
        const std::optional<WallTime> next = feed->frameAfter(position_);
        if (feed->hasRead(position_) && (forwards ? next : shown)) {
            moveTo(forwards ? *next : feed->frameAt(*shown - 1us).value_or(*shown - 1us));
            return;
        }
    }
}

void Review::follow() {
    speed_ = 1;
    moveTo(session_.now() - liveLag);
    window_.reveal(position_);
    setMode(true, true);
}

void Review::setSpeed(double speed) {
    speed_ = speed >= 1 / fastest ? std::min(speed, fastest) : 1;
    setMode(playing_, following_ && speed_ == 1);
}

std::optional<WallTime> Review::advanced(Duration elapsed) const {
    std::optional<WallTime> footage;
    WallTime known = latestTime;
    for (const Feed* feed : feeds_) {
        if (feed->hasFailed()) {
            continue;
        }
        if (!feed->hasRead(position_)) {
            return position_;
        }
        known = std::min(known, feed->readTo());
        if (const auto from = feed->footageFrom(position_)) {
            footage = std::min(*from, footage.value_or(*from));
        }
    }
    if (known == latestTime) {
        return position_;
    }
    return footage.transform([&](WallTime from) {
        return from > position_
                   ? from
                   : std::min(position_ + fromSeconds(speed_ * toSeconds(elapsed)), known);
    });
}

void Review::stopAtTheEnd() {
    std::optional<WallTime> last;
    for (const Feed* feed : feeds_) {
        last = std::max(last, feed->frameAt(position_));
    }
    moveTo(last.value_or(position_));
    endedAt_ = position_;
    setMode(false, false);
}

void Review::tick() {
    const Duration elapsed = std::min<Duration>(steadyTime() - tickedAt_, 500ms);
    tickedAt_ = steadyTime();
    const WallTime live = session_.now() - liveLag;
    if (playing_) {
        const std::optional<WallTime> next = advanced(elapsed);
        moveTo(next.value_or(position_));
        if (!next) {
            stopAtTheEnd();
        } else if (following_ ? position_ < live - 3 * liveLag
                              : position_ >= live && speed_ >= 1 &&
                                    std::ranges::any_of(feeds_, &Feed::isRecording)) {
            follow();
        }
    }
    for (Feed* feed : feeds_) {
        feed->moveTo(position_,
                     fromSeconds(readAheadS * (playing_ ? std::clamp(speed_, 1.0, 8.0) : 1)));
    }
}

void Review::survey() {
    surveyTimer_.stop();
    if (!ticker_.isActive()) {
        return;
    }
    for (Feed* feed : feeds_) {
        feed->survey(window_.range());
    }
    // A long window changes little, and costs the holders more.
    surveyTimer_.start(std::chrono::ceil<std::chrono::milliseconds>(
        std::clamp<Duration>(window_.range().length() / 150, 2s, 1min)));
}

QVariantMap Review::chosenRange() const {
    const TimeRange range = window_.isMarked() ? window_.markedRange() : window_.range();
    const WallTime end = std::chrono::ceil<std::chrono::seconds>(range.to);
    return {{"from", typedText(range.from)},
            {"to", typedText(range.from < session_.now() - 2s ? std::min(end, session_.now() - 1s)
                                                              : end)}};
}

QVariantMap Review::lastMinutesOf(int camera, int minutes) const {
    const auto index = static_cast<std::size_t>(camera);
    const std::vector<CameraHealth>& all = session_.view().snapshot.health.cameras;
    const WallTime now = session_.now() - 1s;
    const std::optional<ChainHead> head = index < all.size() ? all[index].head : std::nullopt;
    // The coordinator may not have heard of the very last parts.
    const WallTime end = head ? std::min(head->end + 3s, now) : now;
    return {{"from", typedText(end - std::chrono::minutes(minutes))}, {"to", typedText(end)}};
}

QString Review::typedPosition() const {
    return typedText(position_);
}

QString Review::textOf(double millis) {
    return momentText(fromMillis(millis));
}

double Review::position() const {
    return toMillis(position_);
}

QString Review::positionText() const {
    return momentText(position_);
}

} // namespace centipede::ui
