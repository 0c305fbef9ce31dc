#include "maps/viewport.hpp"

#include "maps/graticule.hpp"

#include <QtMath>

#include <QPolygonF>
#include <algorithm>
#include <numbers>

namespace centipede::maps {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double tilePixels = 256;
constexpr double mercatorLimit = 85.0511;
constexpr int rimSteps = 180;

} // namespace

QPointF toWorld(GeoPoint position) {
    const double lat = qDegreesToRadians(std::clamp(position.lat, -mercatorLimit, mercatorLimit));
    return {position.lon / 360 + 0.5, 0.5 - std::asinh(std::tan(lat)) / (2 * pi)};
}

GeoPoint fromWorld(QPointF world) {
    return {.lat = qRadiansToDegrees(std::atan(std::sinh((0.5 - world.y()) * 2 * pi))),
            .lon = std::remainder((world.x() - 0.5) * 360, 360)};
}

QRectF worldBounds(std::span<const GeoPoint> positions) {
    QPolygonF points;
    for (const GeoPoint position : positions) {
        const QPointF world = toWorld(position);
        points.append(
            world - QPointF(points.isEmpty() ? 0 : std::round(world.x() - points.front().x()), 0));
    }
    return points.boundingRect();
}

QPointF View::toScreen(QPointF world) const {
    // The nearer way round, for a site across the date line.
    const double east = world.x() - centre.x();
    return {(east - std::round(east)) * scale + size.width() / 2,
            (world.y() - centre.y()) * scale + size.height() / 2};
}

QPointF View::toWorld(QPointF screen) const {
    return centre + (screen - QPointF(size.width(), size.height()) / 2) / scale;
}

double View::metresPerPixel() const {
    return distanceM(fromWorld(centre), fromWorld(centre + QPointF(1 / scale, 0)));
}

View Viewport::view() const {
    return {.centre = toWorld(toGeoPoint(centre_)),
            .scale = tilePixels * std::exp2(zoom_),
            .size = size_};
}

QVariantList Viewport::gridLines() const {
    const GridLines lines = gridLinesIn(view());
    QVariantList list;
    for (const auto* kind : {&lines.meridians, &lines.parallels}) {
        for (const auto& [at, label] : *kind) {
            list.append(
                QVariantMap{{"upright", kind == &lines.meridians}, {"at", at}, {"label", label}});
        }
    }
    return list;
}

QPointF Viewport::toScreen(const QGeoCoordinate& coordinate) const {
    return coordinate.isValid() ? view().toScreen(toWorld(toGeoPoint(coordinate))) : QPointF();
}

double Viewport::distance(const QGeoCoordinate& a, const QGeoCoordinate& b) {
    return a.isValid() && b.isValid() ? distanceM(toGeoPoint(a), toGeoPoint(b)) : 0;
}

QGeoCoordinate Viewport::travel(const QGeoCoordinate& from, double metres, double bearingDegrees) {
    const double bearing = qDegreesToRadians(bearingDegrees);
    return toCoordinate(
        LocalPlane(toGeoPoint(from)).toGlobe(Point{std::sin(bearing), std::cos(bearing)} * metres));
}

QList<QGeoCoordinate> Viewport::rim(const QGeoCoordinate& centre, double metres) {
    QList<QGeoCoordinate> points;
    for (int step = 0; step < rimSteps && centre.isValid(); ++step) {
        points.append(travel(centre, metres, 360.0 * step / rimSteps));
    }
    return points;
}

} // namespace centipede::maps
