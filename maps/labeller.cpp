#include "maps/labeller.hpp"

#include <QPainter>

#include <algorithm>

namespace centipede::maps {
namespace {

constexpr double widestLabel = 200;
constexpr std::size_t mostLabels = 60;
constexpr int labelCost = 100;

} // namespace

Labeller::Labeller(QPainter& painter, const QRectF& bounds, std::span<const QPointF> markers)
    : painter_(painter), bounds_(bounds), markers_(markers) {}

void Labeller::keepClear(QPointF pin) {
    QRectF caption(0, 0, 160, QFontMetricsF(painter_.font()).height() + 10);
    caption.moveCenter({std::max(std::min(pin.x(), bounds_.right() - 80), 80.0), 0});
    caption.moveBottom(pin.y() - 15);
    placed_.push_back(caption);
    placed_.emplace_back(pin - QPointF(14, 14), pin + QPointF(14, 14));
}

void Labeller::add(const QString& text, QPointF at, const QColor& fill, const QColor& ink,
                   bool always) {
    if (!bounds_.contains(at) || (!always && ++tried_ > mostLabels)) {
        return;
    }
    const QFontMetricsF metrics(painter_.font());
    const QString shown = metrics.elidedText(text, Qt::ElideRight, widestLabel);
    const QSizeF size(std::ceil(metrics.horizontalAdvance(shown)) + 12, metrics.height() + 5);
    const double across = size.width() / 2 + 14;
    const double down = size.height() / 2 + 14;
    std::optional<QRectF> best;
    int fewest = always ? std::numeric_limits<int>::max() : 1;
    for (const QPointF offset :
         {QPointF(0, -down), QPointF(across, 0), QPointF(-across, 0), QPointF(0, down),
          QPointF(across - 6, -down + 4), QPointF(6 - across, down - 4)}) {
        QRectF box(QPointF(), size);
        box.moveCenter(at + offset);
        if (const int cost = costOf(box); cost < fewest) {
            fewest = cost;
            best = box;
        }
    }
    if (best) {
        placed_.push_back(best->adjusted(-2, -2, 2, 2));
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(fill);
        painter_.drawRoundedRect(*best, 4, 4);
        painter_.setPen(ink);
        painter_.drawText(*best, Qt::AlignCenter, shown);
    }
}

int Labeller::costOf(const QRectF& box) const {
    const QRectF wider = box.adjusted(-9, -9, 9, 9);
    const auto labels =
        std::ranges::count_if(placed_, [&](const QRectF& other) { return other.intersects(box); });
    const auto markers =
        std::ranges::count_if(markers_, [&](QPointF marker) { return wider.contains(marker); });
    return static_cast<int>((labels + (bounds_.contains(box) ? 0 : 1)) * labelCost + markers);
}

} // namespace centipede::maps
