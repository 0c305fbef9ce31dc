// Raster tiles in the usual zoom/x/y scheme: where they come from, and where each goes. Any thread.
#pragma once

#include "core/base/result.hpp"
#include "maps/viewport.hpp"

#include <QImage>
#include <QUrl>

#include <functional>

class QPainter;

namespace centipede::maps {

struct Tile {
    int zoom = 0;
    int x = 0;
    int y = 0;

    [[nodiscard]] Tile parent() const { return {zoom - 1, x / 2, y / 2}; }
    auto operator<=>(const Tile&) const = default;
};

struct TileSource {
    /// An address with {z}, {x} and {y} in it. Empty for no tiles.
    QString pattern;
    int leastZoom = 0;
    int mostZoom = 19;

    [[nodiscard]] QUrl urlOf(Tile tile) const;
    bool operator==(const TileSource&) const = default;
};

/// A folder of ZOOM/X/Y.png or .jpg.
Result<TileSource> tilesInFolder(const QString& folder);
/// An http or https address, with {z}, {x} and {y}, or else the folder that they are under.
Result<TileSource> tilesOnServer(const QString& address);
TileSource openStreetMapTiles();

inline constexpr qint64 maxTileBytes = 4 << 20;

/// Null unless it is a PNG or JPEG of up to 1,024 pixels a side.
QImage decodeTile(const QByteArray& bytes);

/// None if the source has no zoom coarse enough for the view.
std::vector<Tile> tilesInView(const View& view, const TileSource& source);

/// `find` gives a tile, or a null image, and then a coarser one is enlarged in its place.
void paintTiles(QPainter& painter, const View& view, const TileSource& source,
                const std::function<QImage(Tile)>& find);

} // namespace centipede::maps
