// Puts each label beside its marker, on a side where it covers no other label and no marker.
#pragma once

#include <QColor>
#include <QRectF>

#include <span>
#include <vector>

class QPainter;

namespace centipede::maps {

class Labeller {
public:
    Labeller(QPainter& painter, const QRectF& bounds, std::span<const QPointF> markers);

    /// For a MapPin, whose caption is above it.
    void keepClear(QPointF pin);
    /// Unless `always`, it is left out where there is no room for it.
    void add(const QString& text, QPointF at, const QColor& fill, const QColor& ink, bool always);

private:
    [[nodiscard]] int costOf(const QRectF& box) const;

    QPainter& painter_;
    QRectF bounds_;
    std::span<const QPointF> markers_;
    std::vector<QRectF> placed_;
    std::size_t tried_ = 0;
};

} // namespace centipede::maps
