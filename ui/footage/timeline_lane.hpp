// Paints one camera's timeline: its activity above, and how its footage stands below. Each state
// has a pattern as well as a colour.
#pragma once

#include "maps/map_colours.hpp"
#include "ui/footage/feed.hpp"

#include <QPointer>
#include <QQuickPaintedItem>

namespace centipede::ui {

class TimelineLane : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::ui::Feed* feed READ feed WRITE setFeed NOTIFY changed)
    Q_PROPERTY(double from MEMBER from_ NOTIFY changed)
    Q_PROPERTY(double length MEMBER length_ NOTIFY changed)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)
    /// With no feed, it is a swatch of this for a legend: a state in the engine's order, or else a
    /// lock.
    Q_PROPERTY(int swatch MEMBER swatch_ NOTIFY changed)

public:
    explicit TimelineLane(QQuickItem* parent = nullptr);

    [[nodiscard]] Feed* feed() const { return feed_; }
    void setFeed(Feed* feed);
    void paint(QPainter* painter) override;

Q_SIGNALS:
    void changed();

private:
    [[nodiscard]] QRectF placeOf(TimeRange time, double top, double height) const;
    void paintActivity(QPainter& painter, double bottom) const;
    void paintState(QPainter& painter, const QRectF& place, Timeline::State state) const;
    void paintLock(QPainter& painter, const QRectF& place) const;

    QPointer<Feed> feed_;
    double from_ = 0;
    double length_ = 1;
    maps::MapColours colours_;
    int swatch_ = -1;
};

} // namespace centipede::ui
