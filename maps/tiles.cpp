#include "maps/tiles.hpp"

#include "core/base/text.hpp"

#include <QBuffer>
#include <QDirIterator>
#include <QImageReader>
#include <QPainter>

#include <algorithm>

namespace centipede::maps {
namespace {

constexpr int deepestZoom = 22;
constexpr int mostTilesInView = 400;

} // namespace

QUrl TileSource::urlOf(Tile tile) const {
    return {QString(pattern)
                .replace("{z}", QString::number(tile.zoom))
                .replace("{x}", QString::number(tile.x))
                .replace("{y}", QString::number(tile.y))};
}

Result<TileSource> tilesInFolder(const QString& folder) {
    const QDir root(folder);
    TileSource source{.leastZoom = deepestZoom, .mostZoom = 0};
    for (int zoom = 0; zoom <= deepestZoom; ++zoom) {
        QDirIterator files(root.filePath(QString::number(zoom)), {"*.png", "*.jpg", "*.jpeg"},
                           QDir::Files, QDirIterator::Subdirectories);
        if (files.hasNext()) {
            source.pattern = QUrl::fromLocalFile(root.absolutePath()).toString(QUrl::FullyEncoded) +
                             "/{z}/{x}/{y}." + files.nextFileInfo().suffix();
            source.leastZoom = std::min(source.leastZoom, zoom);
            source.mostZoom = zoom;
        }
    }
    if (source.pattern.isEmpty()) {
        return fail(
            Fault::BadInput,
            "{} holds no tiles. They are named ZOOM/X/Y.png or .jpg, as in 14/4686/6267.png",
            folder.toStdString());
    }
    return source;
}

Result<TileSource> tilesOnServer(const QString& address) {
    TileSource source{.pattern = address.trimmed()};
    source.pattern.replace("{s}", "a").remove("{r}");
    if (!source.pattern.contains(u'{')) {
        source.pattern += source.pattern.endsWith(u'/') ? "{z}/{x}/{y}.png" : "/{z}/{x}/{y}.png";
    }
    const QUrl first = source.urlOf({1, 2, 3});
    const bool whole =
        std::ranges::all_of(std::array{u"{z}", u"{x}", u"{y}"},
                            [&](QStringView part) { return source.pattern.contains(part); });
    if (!whole || !first.isValid() || first.host().isEmpty() ||
        (first.scheme() != u"http" && first.scheme() != u"https")) {
        return fail(Fault::BadInput,
                    "{} is not a tile server's address, such as "
                    "https://tiles.example.org/{{z}}/{{x}}/{{y}}.png",
                    quote(address.toStdString()));
    }
    return source;
}

TileSource openStreetMapTiles() {
    return {.pattern = QStringLiteral("https://tile.openstreetmap.org/{z}/{x}/{y}.png")};
}

QImage decodeTile(const QByteArray& bytes) {
    QBuffer buffer;
    buffer.setData(bytes);
    QImageReader reader(&buffer, bytes.startsWith("\x89PNG") ? "png" : "jpeg");
    reader.setAutoDetectImageFormat(false);
    const QSize size = reader.canRead() ? reader.size() : QSize();
    return size.isValid() && size.width() <= 1024 && size.height() <= 1024 ? reader.read()
                                                                           : QImage();
}

std::vector<Tile> tilesInView(const View& view, const TileSource& source) {
    const int zoom = std::clamp(static_cast<int>(std::lround(std::log2(view.scale / 256))),
                                source.leastZoom, source.mostZoom);
    const int across = 1 << zoom;
    const QPointF first = view.toWorld({0, 0}) * across;
    const QPointF last = view.toWorld({view.size.width(), view.size.height()}) * across;
    std::vector<Tile> tiles;
    if (source.pattern.isEmpty() ||
        (last.x() - first.x()) * (last.y() - first.y()) > mostTilesInView) {
        return tiles;
    }
    const auto whole = [](double at) { return static_cast<int>(std::floor(at)); };
    for (int y = std::max(whole(first.y()), 0); y <= std::min(whole(last.y()), across - 1); ++y) {
        for (int x = whole(first.x());
             x <= std::min(whole(last.x()), whole(first.x()) + across - 1); ++x) {
            tiles.push_back({zoom, (x % across + across) % across, y});
        }
    }
    return tiles;
}

void paintTiles(QPainter& painter, const View& view, const TileSource& source,
                const std::function<QImage(Tile)>& find) {
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    for (const Tile tile : tilesInView(view, source)) {
        const double side = std::exp2(-tile.zoom);
        const QPointF centre = view.toScreen(QPointF(tile.x + 0.5, tile.y + 0.5) * side);
        const QPointF half = QPointF(side, side) * view.scale / 2;
        // On whole pixels, so that no seams show.
        const QRectF place((centre - half).toPoint(), (centre + half).toPoint());
        for (Tile coarser = tile; coarser.zoom >= source.leastZoom; coarser = coarser.parent()) {
            if (const QImage image = find(coarser); !image.isNull()) {
                const int parts = 1 << (tile.zoom - coarser.zoom);
                const double part = static_cast<double>(image.width()) / parts;
                painter.drawImage(place, image,
                                  QRectF(tile.x % parts * part, tile.y % parts * part, part, part));
                break;
            }
        }
    }
}

} // namespace centipede::maps
