// Which part of the world the map shows, so that dense layers can place points without asking
// QtLocation for each. It is the same Web Mercator projection, with no tilt or rotation.
#pragma once

#include "core/geo/geo.hpp"

#include <QGeoCoordinate>
#include <QObject>
#include <QRectF>
#include <QVariant>
#include <QtQml/qqmlregistration.h>

namespace centipede::maps {

/// The world as a unit square, from its north-west corner.
QPointF toWorld(GeoPoint position);
GeoPoint fromWorld(QPointF world);

/// On the first position's side of the date line.
QRectF worldBounds(std::span<const GeoPoint> positions);

inline GeoPoint toGeoPoint(const QGeoCoordinate& coordinate) {
    return {.lat = coordinate.latitude(), .lon = coordinate.longitude()};
}

inline QGeoCoordinate toCoordinate(GeoPoint position) {
    return {position.lat, position.lon};
}

struct View {
    QPointF centre{0.5, 0.5};
    /// The width of the whole world, in pixels.
    double scale = 256;
    QSizeF size;

    [[nodiscard]] QPointF toScreen(QPointF world) const;
    [[nodiscard]] QPointF toWorld(QPointF screen) const;
    /// Eastwards, at the centre.
    [[nodiscard]] double metresPerPixel() const;
    bool operator==(const View&) const = default;
};

class Viewport : public QObject {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(QGeoCoordinate centre MEMBER centre_ NOTIFY changed)
    Q_PROPERTY(double zoom MEMBER zoom_ NOTIFY changed)
    Q_PROPERTY(QSizeF size MEMBER size_ NOTIFY changed)
    Q_PROPERTY(double metresPerPixel READ metresPerPixel NOTIFY changed)
    /// Of latitude and longitude, as {upright, at, label}.
    Q_PROPERTY(QVariantList gridLines READ gridLines NOTIFY changed)

public:
    using QObject::QObject;

    [[nodiscard]] View view() const;
    [[nodiscard]] double metresPerPixel() const { return view().metresPerPixel(); }
    [[nodiscard]] QVariantList gridLines() const;

    Q_INVOKABLE [[nodiscard]] QPointF toScreen(const QGeoCoordinate& coordinate) const;
    /// These three measure on WGS84, where QtPositioning would use a sphere.
    Q_INVOKABLE static double distance(const QGeoCoordinate& a, const QGeoCoordinate& b);
    Q_INVOKABLE static QGeoCoordinate travel(const QGeoCoordinate& from, double metres,
                                             double bearingDegrees);
    Q_INVOKABLE static QList<QGeoCoordinate> rim(const QGeoCoordinate& centre, double metres);

Q_SIGNALS:
    void changed();

private:
    QGeoCoordinate centre_{0, 0};
    double zoom_ = 0;
    QSizeF size_;
};

} // namespace centipede::maps
