#include "maps/camera_layer.hpp"

#include <QPainter>

#include <algorithm>

namespace centipede::maps {
namespace {

using enum Marker::State;

constexpr double reachPixels = 14;
constexpr double widestLabel = 200;
constexpr std::size_t mostLabels = 80;
constexpr std::size_t fewEnoughToName = 25;

/// Puts each label beside its marker, on a side where it covers no other label and no marker.
class Labeller {
public:
    Labeller(QPainter& painter, const QRectF& bounds, const std::vector<QPointF>& markers)
        : painter_(painter), bounds_(bounds), markers_(markers) {}

    void add(const QString& text, QPointF at, const QColor& fill, const QColor& ink, bool always) {
        if (!bounds_.contains(at) || (!always && placed_.size() >= mostLabels)) {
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

private:
    static constexpr int labelCost = 100;

    [[nodiscard]] int costOf(const QRectF& box) const {
        const QRectF wider = box.adjusted(-9, -9, 9, 9);
        const auto labels = std::ranges::count_if(
            placed_, [&](const QRectF& other) { return other.intersects(box); });
        const auto markers =
            std::ranges::count_if(markers_, [&](QPointF marker) { return wider.contains(marker); });
        return static_cast<int>((labels + (bounds_.contains(box) ? 0 : 1)) * labelCost + markers);
    }

    QPainter& painter_;
    QRectF bounds_;
    const std::vector<QPointF>& markers_;
    std::vector<QRectF> placed_;
};

} // namespace

void CameraLayer::componentComplete() {
    QQuickPaintedItem::componentComplete();
    const auto repaint = [this] { update(); };
    connect(this, &CameraLayer::changed, this, repaint);
    connect(scene_, &MapScene::markersChanged, this, repaint);
    connect(viewport_, &Viewport::changed, this, repaint);
}

void CameraLayer::paint(QPainter* painter) {
    const View view = viewport_->view();
    std::vector<QPointF> points;
    for (const MapCamera& camera : scene_->cameras()) {
        points.push_back(view.toScreen(camera.world));
    }
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setFont(font_);
    paintPlacement(*painter, points);
    paintMarkers(*painter, points);
    paintLabels(*painter, points);
}

void CameraLayer::paintPlacement(QPainter& painter, const std::vector<QPointF>& points) const {
    if (scene_->selected() < 0) {
        return;
    }
    const QPointF camera = points[static_cast<std::size_t>(scene_->selected())];
    painter.setBrush(colours_.surface);
    for (const auto& [holder, gone] : scene_->holders()) {
        painter.setPen(gone ? QPen(colours_.faintText, 1.2, Qt::DashLine)
                            : QPen(colours_.accent, 1.8));
        painter.drawLine(camera, points[holder]);
    }
    for (const auto& [holder, gone] : scene_->holders()) {
        painter.setPen(QPen(gone ? colours_.faintText : colours_.accent, 1.8));
        painter.drawEllipse(points[holder], 10.5, 10.5);
    }
    painter.setPen(QPen(colours_.accent, 3.5));
    painter.drawEllipse(camera, 13, 13);
}

void CameraLayer::paintMarkers(QPainter& painter, const std::vector<QPointF>& points) const {
    const QRectF visible = boundingRect().marginsAdded(QMarginsF() + markerSize);
    const QPointF half(markerSize / 2, markerSize / 2);
    const double ratio = painter.deviceTransform().m11();
    for (const Marker::State state :
         {Starting, Recording, Silent, Targeted, Destroyed, Doomed, Lost, DestroyedAndLost}) {
        // Drawn once and stamped, which is many times faster than drawing each.
        QImage stamp((QSizeF(markerSize, markerSize) * ratio).toSize(),
                     QImage::Format_ARGB32_Premultiplied);
        stamp.setDevicePixelRatio(ratio);
        stamp.fill(Qt::transparent);
        {
            QPainter stamper(&stamp);
            stamper.translate(half);
            paintMarker(stamper, state, colours_);
        }
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (scene_->states()[i] == state && visible.contains(points[i])) {
                painter.drawImage(points[i] - half, stamp);
            }
        }
    }
}

void CameraLayer::paintLabels(QPainter& painter, const std::vector<QPointF>& points) const {
    Labeller labeller(painter, boundingRect(), points);
    const auto isLost = [this](std::size_t i) { return scene_->states()[i] >= Lost; };
    const auto selected = static_cast<std::size_t>(scene_->selected());
    const auto hovered = static_cast<std::size_t>(hovered_);
    if (selected < points.size()) {
        labeller.add(scene_->cameras()[selected].label, points[selected],
                     isLost(selected) ? colours_.danger : colours_.text,
                     isLost(selected) ? Qt::white : colours_.surface, true);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (isLost(i) && i != selected) {
            labeller.add(scene_->cameras()[i].label, points[i], colours_.danger, Qt::white,
                         i == hovered);
        }
    }
    if (hovered < points.size() && hovered != selected && !isLost(hovered)) {
        labeller.add(scene_->cameras()[hovered].label, points[hovered], colours_.text,
                     colours_.surface, true);
    }
    for (std::size_t i = 0; i < points.size() && points.size() <= fewEnoughToName; ++i) {
        if (i != selected && i != hovered && !isLost(i)) {
            labeller.add(scene_->cameras()[i].label, points[i], colours_.surface, colours_.text,
                         false);
        }
    }
}

int CameraLayer::cameraAt(QPointF point) const {
    const View view = viewport_->view();
    const std::vector<MapCamera>& cameras = scene_->cameras();
    int nearest = -1;
    double least = reachPixels;
    // Starting after the selected one makes it lose a tie.
    for (std::size_t step = 0; step < cameras.size(); ++step) {
        const std::size_t i =
            (static_cast<std::size_t>(scene_->selected() + 1) + step) % cameras.size();
        const double away = QLineF(view.toScreen(cameras[i].world), point).length();
        if (away < least) {
            least = away;
            nearest = static_cast<int>(i);
        }
    }
    return nearest;
}

} // namespace centipede::maps
