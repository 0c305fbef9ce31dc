#include "ui/player.hpp"

#include "core/reader/retrieval.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

/// How far behind a recording camera the picture runs, and so how often more is fetched.
constexpr Duration followingLag = 2500ms;
constexpr int patientLoads = 8;

Error explain(const ReadReport& report) {
    const auto gap = std::ranges::find_if(
        report.gaps, [](const Gap& each) { return each.kind != Gap::Kind::NotRecorded; });
    if (gap == report.gaps.end()) {
        return {Fault::NotFound, Player::tr("None of its footage is on its holders").toStdString()};
    }
    const QString why = gap->kind == Gap::Kind::Lost ? Player::tr("too few of its holders have it")
                                                     : toQString(gap->reason);
    return {Fault::Unavailable, Player::tr("Its footage up to %1 cannot be recovered: %2")
                                    .arg(clockText(report.gaps.back().time.to), why)
                                    .toStdString()};
}

} // namespace

Player::Player(Session& session, Selection& selection) : session_(session), selection_(selection) {
    ticker_.setInterval(15ms);
    ticker_.setTimerType(Qt::PreciseTimer);
    retry_.setInterval(1s);
    retry_.setSingleShot(true);
    connect(&ticker_, &QTimer::timeout, this, &Player::tick);
    connect(&retry_, &QTimer::timeout, this, &Player::load);
    connect(&selection_, &Selection::cameraChanged, this, &Player::reload);
    connect(&session_, &Session::viewChanged, this, &Player::followCamera);
}

bool Player::hasSubject() const {
    const auto camera = static_cast<std::size_t>(selection_.camera());
    return session_.isRunning() && camera < session_.fleet().size() &&
           !session_.fleet()[camera].storageOnly;
}

Player::Circumstances Player::circumstances() const {
    if (!hasSubject()) {
        return {};
    }
    const auto camera = static_cast<std::size_t>(selection_.camera());
    const SiteView& view = session_.view();
    const CameraHealth& health = view.snapshot.health.cameras[camera];
    return {.recording = health.recording && !view.gone[camera],
            .readable = view.safeRadiusM[camera].has_value(),
            .destroyedAt = view.snapshot.cameras[camera].destroyedAt};
}

void Player::followCamera() {
    if (circumstances() != loadedFor_) {
        reload();
    }
}

void Player::reload() {
    worker_.cancel();
    retry_.stop();
    emptyLoads_ = 0;
    clip_.reset();
    decoding_ = false;
    shown_ = -1;
    image_ = {};
    imageTime_.reset();
    loadedFor_ = circumstances();
    setMode(hasSubject() ? Mode::Loading : Mode::Empty);
    Q_EMIT frameChanged();
    load();
}

void Player::load() {
    if (!hasSubject()) {
        return;
    }
    const ReadRequest request =
        latestFootage(session_.fleet(), session_.view().snapshot,
                      static_cast<std::size_t>(selection_.camera()), clipLength);
    worker_.run(
        [access = session_.access(), request](const std::stop_token& stop) -> Result<Loaded> {
            CENTIPEDE_TRY(Clip clip, retrieveClip(access, request, stop));
            if (clip.report.frames == 0) {
                return std::unexpected(explain(clip.report));
            }
            return Loaded{std::make_shared<ClipPlayer>(clip.track, std::move(clip.packets)),
                          clip.report};
        },
        [this](const Result<Loaded>& loaded) { adopt(loaded); });
}

void Player::adopt(const Result<Loaded>& loaded) {
    if (!loaded || loaded->clip->frameTimes().empty()) {
        // A camera that has only just started, or come back, has nothing new on its holders yet.
        const bool early =
            loadedFor_.recording && loadedFor_.readable && ++emptyLoads_ < patientLoads;
        if (!early) {
            clip_.reset();
            image_ = {};
            imageTime_.reset();
            Q_EMIT frameChanged();
            setMode(Mode::Failed, loaded ? tr("The footage has no frames to show.")
                                         : sentence(loaded.error().message));
        }
        if (loadedFor_.recording && loadedFor_.readable) {
            retry_.start();
        }
        return;
    }
    emptyLoads_ = 0;
    if (mode_ == Mode::Paused) {
        return;
    }
    const std::vector<WallTime>& times = loaded->clip->frameTimes();
    const WallTime lagging = times.back() - followingLag;
    // Carry on from the picture that is showing, unless that has fallen well behind.
    const WallTime after =
        imageTime_ > lagging - followingLag ? imageTime_.value_or(lagging) : lagging;
    const auto next = loadedFor_.recording ? std::ranges::upper_bound(times, after) : times.begin();
    if (next == times.end()) {
        retry_.start();
        return;
    }
    clip_ = loaded->clip;
    shown_ = -1;
    badShards_ = static_cast<int>(loaded->report.badShards());
    playFrom(static_cast<int>(next - times.begin()));
}

WallTime Player::timeOf(int frame) const {
    return clip_->frameTimes()[static_cast<std::size_t>(frame)];
}

void Player::playFrom(int frame) {
    playedFrom_ = timeOf(frame);
    playedFor_.start();
    setMode(Mode::Playing);
    ticker_.start();
    decode(frame);
}

void Player::tick() {
    const std::vector<WallTime>& times = clip_->frameTimes();
    const WallTime now = playedFrom_ + std::chrono::milliseconds(playedFor_.elapsed());
    decode(static_cast<int>(std::ranges::upper_bound(times, now) - times.begin()) - 1);
    if (shown_ < frameCount() - 1) {
        return;
    }
    if (loadedFor_.recording) {
        ticker_.stop();
        load();
    } else {
        setMode(Mode::Ended);
    }
}

/// One frame is decoded at a time; if that falls behind, frames are skipped.
void Player::decode(int frame) {
    wanted_ = frame;
    if (decoding_ || frame == shown_) {
        return;
    }
    decoding_ = true;
    worker_.run(
        [clip = clip_, frame](const std::stop_token&) {
            return clip->frame(static_cast<std::size_t>(frame)).transform(toImage);
        },
        [this, clip = clip_, frame](const Result<QImage>& image) {
            decoding_ = false;
            if (!image) {
                setMode(Mode::Failed, sentence(image.error().message));
                return;
            }
            if (clip == clip_) {
                image_ = *image;
                imageTime_ = timeOf(frame);
                shown_ = frame;
                Q_EMIT frameChanged();
            }
            if (clip_) {
                decode(wanted_);
            }
        });
}

void Player::toggle() {
    if (mode_ == Mode::Playing) {
        setMode(Mode::Paused);
    } else if (mode_ == Mode::Paused || mode_ == Mode::Ended) {
        const bool atEnd = wanted_ == frameCount() - 1 && !loadedFor_.recording;
        // Otherwise the last frame, still showing, would end it again at once.
        shown_ = atEnd ? -1 : shown_;
        playFrom(atEnd ? 0 : wanted_);
    }
}

void Player::seek(int frame) {
    if (clip_) {
        setMode(Mode::Paused);
        decode(std::clamp(frame, 0, frameCount() - 1));
    }
}

void Player::setMode(Mode mode, const QString& message) {
    mode_ = mode;
    message_ = message;
    ticker_.stop();
    Q_EMIT changed();
}

int Player::frameCount() const {
    return clip_ ? static_cast<int>(clip_->frameTimes().size()) : 0;
}

double Player::unsavedSeconds() const {
    return clip_ && loadedFor_.destroyedAt
               ? toSeconds(*loadedFor_.destroyedAt - clip_->frameTimes().back())
               : -1;
}

QString Player::timeText() const {
    return imageTime_.transform(clockText).value_or(QString());
}

} // namespace centipede::ui
