#include "maps/base_map_painter.hpp"

#include "maps/graticule.hpp"

#include <QPainter>
#include <QtMath>

#include <algorithm>

namespace centipede::maps {
namespace {

using Kind = MapFeature::Kind;

class BaseMapPainter {
public:
    BaseMapPainter(QImage& image, const View& view, const BaseMapStyle& style)
        : painter_(&image), view_(view), style_(style), metresPerPixel_(view.metresPerPixel()) {
        painter_.setRenderHint(QPainter::Antialiasing);
        painter_.setFont(style.font);
    }

    void paint(const BaseMap& features) {
        const QRectF visible = QRectF(QPointF(), view_.size).adjusted(-40, -40, 40, 40);
        std::vector<std::pair<const MapFeature*, QPolygonF>> named;
        for (const MapFeature& feature : features) {
            QPolygonF shape;
            for (const GeoPoint point : feature.points) {
                shape.append(view_.toScreen(toWorld(point)));
            }
            if (!shape.boundingRect().adjusted(-1, -1, 1, 1).intersects(visible)) {
                continue;
            }
            paintShape(feature.kind, shape);
            if (!feature.name.empty()) {
                named.emplace_back(&feature, std::move(shape));
            }
        }
        // Last drawn, first named: places, then main roads, then streets where there is room.
        std::ranges::reverse(named);
        for (const auto& [feature, shape] : named) {
            paintName(*feature, shape);
        }
    }

    void paintGraticule() {
        View framed = view_;
        framed.size = view_.size.shrunkBy(QMarginsF() + baseMapMargin);
        const GridLines lines = gridLinesIn(framed);
        const auto paintLine = [this](const QLineF& line, QPointF labelAt, const QString& label) {
            painter_.setPen(QPen(style_.colours.street, 1));
            painter_.drawLine(line);
            painter_.setPen(style_.colours.faintText);
            painter_.drawText(labelAt, label);
        };
        for (const auto& [at, label] : lines.meridians) {
            const double x = baseMapMargin + at;
            paintLine({x, 0, x, view_.size.height()}, {x + 4, baseMapMargin + 11}, label);
        }
        for (const auto& [at, label] : lines.parallels) {
            const double y = baseMapMargin + at;
            paintLine({0, y, view_.size.width(), y}, {baseMapMargin + 8, y - 5}, label);
        }
    }

private:
    void fill(const QPolygonF& shape, const QColor& colour, bool closeSeams) {
        painter_.setPen(closeSeams ? QPen(colour, 1) : QPen(Qt::NoPen));
        painter_.setBrush(colour);
        painter_.drawPolygon(shape);
    }

    void line(const QPolygonF& shape, const QColor& colour, double widthM, double thinnest,
              Qt::PenStyle style = Qt::SolidLine) {
        painter_.setPen(QPen(colour, std::max(widthM / metresPerPixel_, thinnest), style,
                             style == Qt::SolidLine ? Qt::RoundCap : Qt::FlatCap, Qt::RoundJoin));
        painter_.drawPolyline(shape);
    }

    void paintShape(Kind kind, const QPolygonF& shape) {
        const MapColours& colours = style_.colours;
        switch (kind) {
        case Kind::Block:
            fill(shape, colours.block, true);
            break;
        case Kind::Park:
            fill(shape, colours.park, true);
            break;
        case Kind::Water:
            fill(shape, colours.water, false);
            break;
        case Kind::Building:
            if (metresPerPixel_ < 12) {
                fill(shape, colours.building, false);
            }
            break;
        case Kind::Railway:
            line(shape, colours.mainRoad, 7, 2);
            line(shape, colours.land, 3.5, 1, Qt::DashLine);
            break;
        case Kind::Street:
            line(shape, colours.street, 12, 1);
            break;
        case Kind::MainRoad:
            line(shape, colours.mainRoad, 20, 2);
            break;
        case Kind::Place:
            break;
        }
    }

    void paintName(const MapFeature& feature, const QPolygonF& shape) {
        const QString name = QString::fromStdString(feature.name);
        if (feature.kind == Kind::Place) {
            if (metresPerPixel_ < 16) {
                QFont spaced = style_.font;
                spaced.setLetterSpacing(QFont::AbsoluteSpacing, 1.2);
                spaced.setWeight(QFont::DemiBold);
                paintText(name.toUpper(), spaced, shape.front(), 0);
            }
            return;
        }
        if (metresPerPixel_ > (feature.kind == Kind::MainRoad ? 3.4 : 1.7)) {
            return;
        }
        // Measured from the road's own start, so that names stay put as the map moves.
        constexpr double spacing = 520;
        double along = spacing * 0.7;
        for (qsizetype i = 1; i < shape.size(); ++i) {
            const QLineF piece(shape[i - 1], shape[i]);
            along += piece.length();
            if (along >= spacing) {
                paintText(name, style_.font, piece.center(), std::remainder(-piece.angle(), 180));
                along = 0;
            }
        }
    }

    /// Unless it would run into a name that is there already.
    void paintText(const QString& text, const QFont& font, QPointF at, double degreesTurned) {
        QRectF box(QPointF(), QFontMetricsF(font).size(0, text) + QSizeF(4, 0));
        box.moveCenter({});
        const QTransform place = QTransform::fromTranslate(at.x(), at.y()).rotate(degreesTurned);
        const QRectF taken = place.mapRect(box);
        if (std::ranges::any_of(taken_,
                                [&](const QRectF& other) { return other.intersects(taken); })) {
            return;
        }
        taken_.push_back(taken);
        painter_.save();
        painter_.setTransform(place, true);
        painter_.setFont(font);
        painter_.setPen(style_.colours.block);
        for (const QPointF offset :
             {QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1)}) {
            painter_.drawText(box.translated(offset), Qt::AlignCenter, text);
        }
        painter_.setPen(style_.colours.faintText);
        painter_.drawText(box, Qt::AlignCenter, text);
        painter_.restore();
    }

    QPainter painter_;
    const View& view_;
    const BaseMapStyle& style_;
    double metresPerPixel_;
    std::vector<QRectF> taken_;
};

} // namespace

QImage paintBaseMap(const BaseMap& features, const View& view, const BaseMapStyle& style) {
    QImage image((view.size * style.pixelRatio).toSize(), QImage::Format_RGB32);
    if (image.isNull()) {
        return image;
    }
    image.setDevicePixelRatio(style.pixelRatio);
    image.fill(style.colours.land);
    {
        BaseMapPainter painter(image, view, style);
        if (features.empty()) {
            painter.paintGraticule();
        }
        painter.paint(features);
    }
    image.setDevicePixelRatio(1);
    return image;
}

} // namespace centipede::maps
