#include "maps/graticule.hpp"

namespace centipede::maps {
namespace {

QString inDegrees(double value, int digits, char positive, char negative) {
    return QStringLiteral("%1°%2")
        .arg(std::abs(value), 0, 'f', digits)
        .arg(value < 0 ? negative : positive);
}

} // namespace

GridLines gridLinesIn(const View& view) {
    const double degreesPerPixel = 360 / view.scale;
    const double decade = std::pow(10, std::floor(std::log10(degreesPerPixel * 220)));
    const double room = degreesPerPixel * 220 / decade;
    const double step = decade * (room >= 5 ? 5 : std::min(2.0, std::floor(room)));
    const int digits = std::max(0, -static_cast<int>(std::round(std::log10(decade))));
    const GeoPoint middle = fromWorld(view.centre);
    const int reach = static_cast<int>(std::max(view.size.width(), view.size.height()) / 100) + 1;
    GridLines lines;
    for (int i = -reach; i <= reach; ++i) {
        const GeoPoint at{(std::round(middle.lat / step) + i) * step,
                          (std::round(middle.lon / step) + i) * step};
        const QPointF screen = view.toScreen(toWorld(at));
        // Its label lies to the right of it.
        if (screen.x() > -80 && screen.x() < view.size.width()) {
            lines.meridians.emplace_back(screen.x(),
                                         inDegrees(std::remainder(at.lon, 360), digits, 'E', 'W'));
        }
        if (std::abs(at.lat) < 85 && screen.y() > 0 && screen.y() < view.size.height()) {
            // The scale bar and the legend are at the bottom left.
            const bool clear = screen.y() > 32 && screen.y() < view.size.height() - 100;
            lines.parallels.emplace_back(screen.y(),
                                         clear ? inDegrees(at.lat, digits, 'N', 'S') : "");
        }
    }
    return lines;
}

} // namespace centipede::maps
