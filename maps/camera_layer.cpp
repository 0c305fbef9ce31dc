#include "maps/camera_layer.hpp"

#include "maps/circle_painter.hpp"
#include "maps/image_node.hpp"
#include "maps/labeller.hpp"
#include "maps/link_painter.hpp"

#include <QPainter>
#include <QQuickWindow>

#include <algorithm>

namespace centipede::maps {
namespace {

using enum Marker::State;

constexpr double reachPixels = 14;
constexpr std::size_t fewEnoughToName = 25;
constexpr double slidingMargin = 256;

} // namespace

CameraLayer::CameraLayer(QQuickItem* parent) : QQuickItem(parent) {
    setFlag(ItemHasContents);
    moving_.setSingleShot(true);
    moving_.setInterval(std::chrono::milliseconds(150));
    connect(&moving_, &QTimer::timeout, this, &CameraLayer::repaint);
}

void CameraLayer::componentComplete() {
    QQuickItem::componentComplete();
    connect(this, &CameraLayer::changed, this, &CameraLayer::repaint);
    connect(scene_, &MapScene::markersChanged, this, [this] {
        clusteredAt_ = 0;
        repaint();
    });
    connect(viewport_, &Viewport::changed, this, &QQuickItem::polish);
    repaint();
}

void CameraLayer::itemChange(ItemChange change, const ItemChangeData& data) {
    if (change == ItemDevicePixelRatioHasChanged || change == ItemVisibleHasChanged) {
        repaint();
    }
    QQuickItem::itemChange(change, data);
}

void CameraLayer::repaint() {
    stale_ = true;
    polish();
}

/// On whole pixels, so that it stays sharp.
QRectF CameraLayer::placeOfPainting() const {
    const double ratio = painting_.devicePixelRatio();
    const QPointF corner =
        viewport_->view().toScreen(painted_.centre) - QRectF(QPointF(), painted_.size).center();
    return {QPointF((corner * ratio).toPoint()) / ratio, painting_.deviceIndependentSize()};
}

void CameraLayer::updatePolish() {
    if (scene_ == nullptr || viewport_ == nullptr || !isVisible()) {
        return;
    }
    const View view = viewport_->view();
    const bool moved = view != paintedFor_;
    const bool slid = moved && view.scale == paintedFor_.scale && view.size == paintedFor_.size;
    if (slid && !stale_) {
        stale_ = !placeOfPainting().contains(QRectF(QPointF(), view.size));
    }
    if (std::exchange(stale_, false) || (moved && !slid)) {
        const double ratio = window()->effectiveDevicePixelRatio();
        painted_ = paintedFor_ = view;
        // One step alone, as by a key, is no drag.
        painted_.size =
            view.size.grownBy(QMarginsF() + (slid && moving_.isActive() ? slidingMargin : 0));
        painting_ = QImage(
            QSize(qCeil(painted_.size.width() * ratio), qCeil(painted_.size.height() * ratio)),
            QImage::Format_ARGB32_Premultiplied);
        painting_.setDevicePixelRatio(ratio);
        painting_.fill(Qt::transparent);
        if (!painting_.isNull()) {
            QPainter painter(&painting_);
            paintView(painter, painted_);
        }
        repainted_ = true;
    }
    if (std::exchange(lastCentre_, view.centre) != view.centre && slid) {
        moving_.start();
    }
    place_ = placeOfPainting();
    update();
}

QSGNode* CameraLayer::updatePaintNode(QSGNode* old, UpdatePaintNodeData* /*data*/) {
    return updateImageNode(*window(), old, painting_, std::exchange(repainted_, false), place_,
                           false);
}

const Clusters& CameraLayer::clusters() const {
    const double scale = clustered_ ? viewport_->view().scale : -1;
    if (std::exchange(clusteredAt_, scale) != scale) {
        clusters_ = clustered_ ? findClusters(*scene_, scale) : Clusters();
    }
    return clusters_;
}

void CameraLayer::paint(QPainter* painter) {
    paintView(*painter, viewport_->view());
}

void CameraLayer::paintView(QPainter& painter, const View& view) const {
    const QRectF bounds(QPointF(), view.size);
    std::vector<QPointF> points;
    for (const MapCamera& camera : scene_->cameras()) {
        points.push_back(view.toScreen(camera.world));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(font_);
    paintCircles(painter, bounds, points, scene_->circles(), colours_);
    paintLinks(painter, bounds, points, scene_->links(), colours_);
    paintClusters(painter, view, clusters(), colours_);
    std::vector<QPointF> singles;
    std::vector<MarkerLook> looks;
    for (std::size_t camera = 0; camera < points.size(); ++camera) {
        if (!clusters_.holds(camera)) {
            singles.push_back(points[camera]);
            looks.push_back(scene_->looks()[camera]);
        }
    }
    paintMarkers(painter, bounds, singles, looks, colours_);
    paintPlacement(painter, bounds, points);
    paintSelected(painter, points);
    paintLabels(painter, bounds, points);
}

void CameraLayer::paintPlacement(QPainter& painter, const QRectF& bounds,
                                 const std::vector<QPointF>& points) const {
    if (scene_->selected() < 0 || !scene_->links().empty()) {
        return;
    }
    const QPointF camera = points[static_cast<std::size_t>(scene_->selected())];
    QColor faint = colours_.text;
    faint.setAlphaF(scene_->owners().size() > 50 ? 0.15F : 0.8F);
    // Thousands of dotted lines would take seconds.
    painter.setPen(scene_->owners().size() > 50 ? QPen(faint, 1) : QPen(faint, 1.4, Qt::DotLine));
    const QRectF near = bounds.marginsAdded(QMarginsF() + 20);
    const auto lineTo = [&](QPointF far) {
        // Dashes are laid along the whole of a line, however much of it is off the map.
        QLineF line(camera, far);
        line.setLength(
            std::min(line.length(), QLineF(camera, near.center()).length() +
                                        QLineF(near.topLeft(), near.bottomRight()).length()));
        painter.drawLine(line);
    };
    for (const std::size_t owner : scene_->owners()) {
        lineTo(points[owner]);
    }
    for (const auto& [holder, gone] : scene_->holders()) {
        painter.setPen(gone ? QPen(colours_.faintText, 1.2, Qt::DashLine)
                            : QPen(colours_.accent, 1.8));
        lineTo(points[holder]);
    }
}

/// In a crowd the markers are small, and would hide the selected camera and its holders.
void CameraLayer::paintSelected(QPainter& painter, const std::vector<QPointF>& points) const {
    if (scene_->selected() < 0) {
        return;
    }
    const auto ring = [&](std::size_t camera, const QPen& pen, double radius) {
        painter.setPen(pen);
        painter.setBrush(colours_.surface);
        painter.drawEllipse(points[camera], radius, radius);
        painter.translate(points[camera]);
        paintMarker(painter, scene_->looks()[camera], colours_);
        painter.translate(-points[camera]);
    };
    for (const auto& [holder, gone] : scene_->holders()) {
        ring(holder, QPen(gone ? colours_.faintText : colours_.accent, 1.8), 10.5);
    }
    ring(static_cast<std::size_t>(scene_->selected()), QPen(colours_.accent, 3.5), 13);
}

void CameraLayer::paintLabels(QPainter& painter, const QRectF& bounds,
                              const std::vector<QPointF>& points) const {
    Labeller labeller(painter, bounds, points);
    for (const QPointF pin : scene_->pins()) {
        labeller.keepClear(painted_.toScreen(pin));
    }
    const auto isLost = [this](std::size_t i) { return scene_->looks()[i].state >= Lost; };
    const auto selected = static_cast<std::size_t>(scene_->selected());
    const auto hovered = static_cast<std::size_t>(hovered_);
    const bool fewLost = std::ranges::count_if(scene_->looks(), [](MarkerLook look) {
                             return look.state >= Lost;
                         }) <= 4;
    if (selected < points.size()) {
        labeller.add(scene_->cameras()[selected].label, points[selected],
                     isLost(selected) ? colours_.danger : colours_.text,
                     isLost(selected) ? Qt::white : colours_.surface, true);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (isLost(i) && i != selected) {
            labeller.add(scene_->cameras()[i].label, points[i], colours_.danger, Qt::white,
                         i == hovered || fewLost);
        }
    }
    if (hovered < points.size() && hovered != selected && !isLost(hovered)) {
        labeller.add(scene_->cameras()[hovered].label, points[hovered], colours_.text,
                     colours_.surface, true);
    }
    // They would cover the circles' names.
    const bool naming = points.size() <= fewEnoughToName && scene_->circles().empty();
    for (std::size_t i = 0; i < points.size() && naming; ++i) {
        if (i != selected && i != hovered && !isLost(i) && !clusters_.holds(i)) {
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
    const Clusters& hiding = clusters();
    // Starting after the selected one makes it lose a tie.
    for (std::size_t step = 0; step < cameras.size(); ++step) {
        const std::size_t i =
            (static_cast<std::size_t>(scene_->selected() + 1) + step) % cameras.size();
        const double away = QLineF(view.toScreen(cameras[i].world), point).length();
        if (away < least && !hiding.holds(i)) {
            least = away;
            nearest = static_cast<int>(i);
        }
    }
    return nearest;
}

int CameraLayer::clusterAt(QPointF point) const {
    const View view = viewport_->view();
    for (const Clusters::Group& group : clusters().groups) {
        if (QLineF(view.toScreen(group.world), point).length() <= radiusOf(group)) {
            return group.count;
        }
    }
    return 0;
}

bool CameraLayer::isOn(int camera, QPointF point) const {
    const auto index = static_cast<std::size_t>(camera);
    return index < scene_->cameras().size() &&
           QLineF(viewport_->view().toScreen(scene_->cameras()[index].world), point).length() <
               reachPixels;
}

} // namespace centipede::maps
