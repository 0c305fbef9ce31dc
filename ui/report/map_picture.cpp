#include "ui/report/map_picture.hpp"

#include "core/base/text.hpp"
#include "maps/base_map_painter.hpp"
#include "maps/heat_layer.hpp"
#include "maps/labeller.hpp"
#include "maps/marker.hpp"
#include "maps/tiles.hpp"
#include "ui/report/print_style.hpp"

#include <QFile>
#include <QPainter>

namespace centipede::report {
namespace {

using State = maps::Marker::State;

constexpr double sharpness = 3;
constexpr double legendHeight = 30;
constexpr std::size_t mostNamed = 12;

QPolygonF rimOf(const Disc& disc, const maps::View& view) {
    QPolygonF rim;
    for (const QGeoCoordinate& at :
         maps::Viewport::rim(maps::toCoordinate(disc.centre), disc.radiusM)) {
        rim.append(view.toScreen(maps::toWorld(maps::toGeoPoint(at))));
    }
    return rim;
}

/// The site, and those of the discs that are about its size or smaller and touch it.
maps::View viewOf(const MapFigure& map, QSizeF size) {
    std::vector<GeoPoint> shown = withoutOutliers(positionsOf(map.fleet));
    const GeoPoint middle = centreOf(shown);
    const double siteM =
        distanceM(middle, std::ranges::max(shown, {}, std::bind_front(distanceM, middle)));
    for (const Disc& disc : map.discs) {
        if (distanceM(middle, disc.centre) + disc.radiusM < 3 * siteM) {
            for (const Point way : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}}) {
                shown.push_back(LocalPlane(disc.centre).toGlobe(way * disc.radiusM));
            }
        }
    }
    const QRectF bounds = maps::worldBounds(shown);
    const double span = std::max(
        {bounds.width() / (size.width() - 60), bounds.height() / (size.height() - 60), 1e-8});
    return {.centre = bounds.center(), .scale = 1 / span, .size = size};
}

class MapPicturePainter {
public:
    MapPicturePainter(QImage& image, const MapFigure& map, QSizeF size)
        : painter_(&image),
          map_(map),
          size_(size),
          frame_(0, 0, size.width(), size.height() - legendHeight),
          view_(viewOf(map, frame_.size())) {
        painter_.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
        painter_.scale(sharpness, sharpness);
        painter_.setFont(printFont(10, QFont::Medium));
        painter_.setClipRect(frame_);
    }

    void paintGround(const Backdrop& backdrop) {
        maps::View wider = view_;
        wider.size = view_.size.grownBy(QMarginsF() + maps::baseMapMargin);
        painter_.drawImage(frame_.marginsAdded(QMarginsF() + maps::baseMapMargin),
                           maps::paintBaseMap(backdrop.features ? *backdrop.features : BaseMap(),
                                              wider, {colours_, printFont(9), sharpness}));
        const auto tiles = backdrop.tileFolder.empty()
                               ? Result<maps::TileSource>()
                               : maps::tilesInFolder(QString::fromStdString(backdrop.tileFolder));
        if (tiles && !tiles->pattern.isEmpty()) {
            maps::paintTiles(painter_, view_, *tiles, [&](maps::Tile tile) {
                QFile file(tiles->urlOf(tile).toLocalFile());
                return file.open(QIODevice::ReadOnly)
                           ? maps::decodeTile(file.read(maps::maxTileBytes))
                           : QImage();
            });
            painter_.fillRect(frame_, QColor(255, 255, 255, 90));
        }
        if (map_.heat) {
            painter_.drawImage(maps::placeOfHeat(*map_.heat, view_),
                               maps::heatImage(*map_.heat, colours_));
        }
        QColor tint = colours_.warning;
        tint.setAlphaF(0.12F);
        for (const Disc& disc : map_.discs) {
            painter_.setPen(QPen(colours_.warning, 1.6));
            painter_.setBrush(tint);
            painter_.drawPolygon(rimOf(disc, view_));
        }
    }

    void paintCameras() {
        std::vector<QPointF> points;
        std::vector<std::size_t> atRisk;
        for (std::size_t index = 0; index < map_.fleet.size(); ++index) {
            points.push_back(view_.toScreen(maps::toWorld(map_.fleet[index].position)));
            maps::MarkerLook& look =
                looks_.emplace_back(map_.fleet[index].storageOnly ? State::Store : State::Planned);
            if (!map_.lost.empty() && map_.lost[index] >= 0.01) {
                look = {State::Doomed, maps::shadeOf(map_.lost[index])};
                atRisk.push_back(index);
            } else if (!map_.destroyed.empty() && map_.destroyed[index] > 0) {
                look = {State::Targeted};
            }
        }
        for (const std::size_t index : map_.chosen) {
            looks_[index] = {State::Load};
        }
        if (map_.heat) {
            const double radius = points.size() > 2000 ? 0.6 : 1.6;
            painter_.setPen(Qt::NoPen);
            painter_.setBrush(inkColour);
            for (const QPointF point : points) {
                painter_.drawEllipse(point, radius, radius);
            }
            return;
        }
        maps::paintMarkers(painter_, frame_, points, looks_, colours_);
        maps::Labeller labeller(painter_, frame_, points);
        for (const std::size_t index :
             atRisk.size() <= mostNamed ? atRisk : std::vector<std::size_t>()) {
            labeller.add(QString::fromStdString(printable(map_.fleet[index].label())),
                         points[index], colours_.danger, Qt::white, false);
        }
        for (const std::size_t index : map_.chosen) {
            labeller.add(QString::fromStdString(printable(map_.fleet[index].label())),
                         points[index], colours_.accent, Qt::white, map_.chosen.size() <= 4);
        }
    }

    void paintScaleAndCredit(const std::string& credit) {
        const double room = 110 * view_.metresPerPixel();
        const double decade = std::pow(10, std::floor(std::log10(room)));
        const double metres =
            decade * (room >= 5 * decade ? 5 : std::min(2.0, std::floor(room / decade)));
        const QPointF start = frame_.bottomLeft() + QPointF(14, -14);
        const QPointF end = start + QPointF(metres / view_.metresPerPixel(), 0);
        painter_.setPen(QPen(inkColour, 1));
        painter_.drawPolyline(QPolygonF{start - QPointF(0, 4), start, end, end - QPointF(0, 4)});
        painter_.drawText(start + QPointF(5, -6), metres < 1000
                                                      ? QStringLiteral("%1 m").arg(metres)
                                                      : QStringLiteral("%1 km").arg(metres / 1000));
        painter_.setPen(mutedColour);
        painter_.setFont(printFont(9));
        painter_.drawText(frame_.adjusted(150, 0, -8, -5), Qt::AlignRight | Qt::AlignBottom,
                          QString::fromStdString(credit));
        painter_.setClipping(false);
        painter_.setPen(QPen(ruleColour, 1));
        painter_.setBrush(Qt::NoBrush);
        painter_.drawRect(frame_.adjusted(0.5, 0.5, -0.5, -0.5));
    }

    void paintLegend() {
        painter_.setFont(printFont(11));
        pen_ = {0, size_.height() - legendHeight / 2 + 2};
        if (map_.heat) {
            QLinearGradient ramp(0, 0, 1, 0);
            ramp.setCoordinateMode(QGradient::ObjectMode);
            ramp.setStops(
                {{0, maps::heatColour(0.001, colours_)}, {1, maps::heatColour(1, colours_)}});
            say("Cameras that lose footage:  0", 8);
            painter_.fillRect(QRectF(pen_ - QPointF(0, 5), QSizeF(140, 10)), ramp);
            pen_.rx() += 148;
            say(QString::fromStdString(formatExpected(map_.heat->lost[map_.heat->worstCell()])), 0);
            return;
        }
        const auto isDoubtful = [](double chance) { return chance > 0 && chance < 1; };
        const bool byChance = std::ranges::any_of(map_.destroyed, isDoubtful);
        key(State::Load, "In this export");
        key(State::Planned, map_.chosen.empty() ? "Unharmed" : "Other cameras");
        key(State::Store, "Storage node");
        key(State::Targeted,
            byChance ? "May be destroyed; footage safe" : "Destroyed; footage safe");
        key(State::Doomed, byChance ? "Footage at risk: the redder, the likelier" : "Footage lost");
    }

private:
    void say(const QString& text, double gap) {
        painter_.setPen(inkColour);
        painter_.drawText(pen_ + QPointF(0, 4), text);
        pen_.rx() += QFontMetricsF(painter_.font()).horizontalAdvance(text) + gap;
    }

    void key(State state, const QString& meaning) {
        if (std::ranges::contains(looks_, state, &maps::MarkerLook::state)) {
            painter_.save();
            painter_.translate(pen_ + QPointF(9, 0));
            painter_.scale(0.8, 0.8);
            maps::paintMarker(painter_, state, colours_);
            painter_.restore();
            pen_.rx() += 22;
            say(meaning, 16);
        }
    }

    QPainter painter_;
    const MapFigure& map_;
    QSizeF size_;
    QRectF frame_;
    maps::View view_;
    maps::MapColours colours_ = printMapColours();
    std::vector<maps::MarkerLook> looks_;
    /// Where the legend has got to.
    QPointF pen_;
};

} // namespace

QImage paintMapPicture(const MapFigure& map, const Backdrop& backdrop, QSizeF size) {
    QImage image((size * sharpness).toSize(), QImage::Format_RGB32);
    image.fill(Qt::white);
    {
        MapPicturePainter painter(image, map, size);
        painter.paintGround(backdrop);
        painter.paintCameras();
        painter.paintScaleAndCredit(backdrop.credit);
        painter.paintLegend();
    }
    return image;
}

} // namespace centipede::report
