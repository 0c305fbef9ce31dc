#include "ui/footage/timeline_lane.hpp"

#include "ui/wording.hpp"

#include <QPainter>

namespace centipede::ui {
namespace {

constexpr double bandHeight = 9;

QColor faded(QColor colour, float alpha) {
    colour.setAlphaF(alpha);
    return colour;
}

} // namespace

TimelineLane::TimelineLane(QQuickItem* parent) : QQuickPaintedItem(parent) {
    connect(this, &TimelineLane::changed, this, [this] { update(); });
}

void TimelineLane::setFeed(Feed* feed) {
    if (feed_) {
        feed_->disconnect(this);
    }
    feed_ = feed;
    if (feed_) {
        connect(feed_, &Feed::timelineChanged, this, [this] { update(); });
    }
    Q_EMIT changed();
}

QRectF TimelineLane::placeOf(TimeRange time, double top, double height) const {
    const auto xOf = [this](WallTime at) {
        return std::round(
            std::clamp((toMillis(at) - from_) / length_ * width(), -10.0, width() + 10));
    };
    // However short it is, it shows.
    return {xOf(time.from), top, std::max(xOf(time.to) - xOf(time.from), 2.0), height};
}

void TimelineLane::paint(QPainter* painter) {
    if (!feed_) {
        if (swatch_ > std::to_underlying(Timeline::State::Expired)) {
            paintLock(*painter, boundingRect());
        } else if (swatch_ >= 0) {
            paintState(*painter, boundingRect(), static_cast<Timeline::State>(swatch_));
        }
        return;
    }
    const double bandTop = height() - bandHeight;
    painter->fillRect(QRectF(0, bandTop, width(), bandHeight), faded(colours_.faintText, 0.16F));
    for (const TimeRange lock : feed_->locks()) {
        paintLock(*painter, placeOf(lock, 0, bandTop));
    }
    paintActivity(*painter, bandTop - 1);
    for (const bool healthy : {true, false}) {
        for (const Timeline::Span& span : feed_->timeline().spans) {
            if ((span.state == Timeline::State::Healthy) == healthy) {
                paintState(*painter, placeOf(span.time, bandTop, bandHeight), span.state);
            }
        }
    }
}

void TimelineLane::paintActivity(QPainter& painter, double bottom) const {
    const Timeline& timeline = feed_->timeline();
    if (timeline.activity.empty()) {
        return;
    }
    const float most = std::ranges::max(timeline.activity);
    const Duration step = timeline.window.length() / std::ssize(timeline.activity);
    for (WallTime at = timeline.window.from; const float rate : timeline.activity) {
        if (rate > 0) {
            const double height =
                std::max(1.0, std::round((bottom - 4) * static_cast<double>(rate / most)));
            painter.fillRect(
                placeOf({at, at + step}, bottom - height, height).adjusted(0, 0, -1, 0),
                faded(colours_.faintText, 0.6F));
        }
        at += step;
    }
}

void TimelineLane::paintState(QPainter& painter, const QRectF& place, Timeline::State state) const {
    const std::array looks{QBrush(colours_.good), QBrush(colours_.warning, Qt::BDiagPattern),
                           QBrush(colours_.danger, Qt::DiagCrossPattern),
                           QBrush(colours_.faintText, Qt::Dense6Pattern)};
    QBrush look = looks.at(std::to_underlying(state));
    if (state == Timeline::State::Degraded || state == Timeline::State::Lost) {
        painter.fillRect(place, look.color());
        look.setColor(colours_.surface);
    }
    painter.fillRect(place, look);
}

void TimelineLane::paintLock(QPainter& painter, const QRectF& place) const {
    painter.fillRect(place, faded(colours_.accent, 0.16F));
    painter.fillRect(QRectF(place.topLeft(), QSizeF(place.width(), 3)), colours_.accent);
}

} // namespace centipede::ui
