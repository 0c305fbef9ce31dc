#include "ui/footage/thumbnail.hpp"

#include "ui/wording.hpp"

namespace centipede::ui {

void Thumbnail::want(Feed* feed, double millis) {
    const WallTime time = fromMillis(millis);
    const bool playable =
        feed != nullptr &&
        std::ranges::any_of(feed->timeline().spans, [time](const Timeline::Span& span) {
            return span.isPlayable() && time >= span.time.from && time < span.time.to;
        });
    if (!playable || feed != feed_) {
        clear();
    }
    feed_ = feed;
    wanted_ = playable ? std::optional(time) : std::nullopt;
    read();
}

void Thumbnail::clear() {
    worker_.cancel();
    reading_ = false;
    wanted_.reset();
    image_ = {};
    Q_EMIT frameChanged();
}

void Thumbnail::read() {
    if (reading_ || !wanted_ || !feed_ || !session_.isRunning()) {
        return;
    }
    reading_ = true;
    worker_.run(
        [access = session_.access(), request = feed_->requestFor({}),
         time = *std::exchange(wanted_, std::nullopt)](const std::stop_token& stop) {
            return readKeyFrame(access, request, time, stop).transform([](const Picture& picture) {
                return toImage(picture).scaled(480, 270, Qt::KeepAspectRatio,
                                               Qt::SmoothTransformation);
            });
        },
        [this](const Result<QImage>& image) {
            reading_ = false;
            image_ = image.value_or(QImage());
            Q_EMIT frameChanged();
            read();
        });
}

} // namespace centipede::ui
