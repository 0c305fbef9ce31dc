#include "maps/tile_layer.hpp"

#include <QCoreApplication>
#include <QNetworkDiskCache>
#include <QNetworkReply>
#include <QPainter>
#include <QStandardPaths>
#include <QTimer>

namespace centipede::maps {
namespace {

constexpr qsizetype cachedImageBytes = 192 << 20;
constexpr qint64 cachedFileBytes = 256 << 20;
/// How many zooms coarser a missing tile is looked for.
constexpr int coarsestStandIn = 4;

} // namespace

TileLayer::TileLayer(QQuickItem* parent) : QQuickPaintedItem(parent), images_(cachedImageBytes) {
    setVisible(false);
    pause_.setSingleShot(true);
    pause_.setInterval(std::chrono::milliseconds(120));
    connect(&pause_, &QTimer::timeout, this, &TileLayer::fetchWhatIsInView);
}

void TileLayer::componentComplete() {
    QQuickPaintedItem::componentComplete();
    connect(scene_, &MapScene::baseMapChanged, this, &TileLayer::useSource);
    connect(viewport_, &Viewport::changed, this, &TileLayer::follow);
    connect(this, &TileLayer::changed, this, &TileLayer::follow);
    useSource();
}

void TileLayer::useSource() {
    source_ = scene_->tiles();
    for (const auto& [tile, reply] : std::exchange(pending_, {})) {
        reply->disconnect(this);
    }
    network_.reset();
    images_.clear();
    missing_.clear();
    lastFailure_.clear();
    problem_.clear();
    setVisible(!source_.pattern.isEmpty());
    if (!source_.pattern.isEmpty()) {
        network_ = std::make_unique<QNetworkAccessManager>();
        network_->setRedirectPolicy(QNetworkRequest::SameOriginRedirectPolicy);
        network_->setTransferTimeout(std::chrono::seconds(20));
        auto* cache = new QNetworkDiskCache;
        cache->setCacheDirectory(QStandardPaths::writableLocation(QStandardPaths::CacheLocation) +
                                 "/tiles");
        cache->setMaximumCacheSize(cachedFileBytes);
        network_->setCache(cache);
    }
    follow();
    Q_EMIT progressed();
}

void TileLayer::follow() {
    if (network_) {
        update();
        pause_.start();
        Q_EMIT progressed();
    }
}

QImage TileLayer::find(Tile tile) const {
    const QImage* image = images_.object(source_.urlOf(tile));
    return image != nullptr ? *image : QImage();
}

void TileLayer::fetchWhatIsInView() {
    const std::vector<Tile> inView =
        network_ ? tilesInView(viewport_->view(), source_) : std::vector<Tile>();
    std::set<Tile> wanted;
    bool anyShown = false;
    for (Tile tile : inView) {
        const int coarsest = std::max(source_.leastZoom, tile.zoom - coarsestStandIn);
        while (missing_.contains(tile) && tile.zoom > coarsest) {
            tile = tile.parent();
        }
        const bool there = !find(tile).isNull();
        anyShown = anyShown || there;
        if (!there && !missing_.contains(tile)) {
            wanted.insert(tile);
        }
    }
    std::erase_if(pending_, [&](const auto& each) {
        if (wanted.erase(each.first) > 0) {
            return false;
        }
        each.second->disconnect(this);
        each.second->abort();
        each.second->deleteLater();
        return true;
    });
    for (const Tile tile : wanted) {
        fetch(tile);
    }
    problem_.clear();
    if (network_ && !anyShown && pending_.empty()) {
        problem_ = inView.empty() ? tr("Zoom in to see the tiles.") : lastFailure_;
    }
    Q_EMIT progressed();
}

void TileLayer::fetch(Tile tile) {
    QNetworkRequest request(source_.urlOf(tile));
    request.setHeader(QNetworkRequest::UserAgentHeader, "Centipede/" +
                                                            QCoreApplication::applicationVersion() +
                                                            " (camera planning console)");
    QNetworkReply* reply = network_->get(request);
    pending_[tile] = reply;
    connect(reply, &QNetworkReply::downloadProgress, this, [reply](qint64 received, qint64 total) {
        if (std::max(received, total) > maxTileBytes) {
            reply->abort();
        }
    });
    connect(reply, &QNetworkReply::finished, this, [this, tile, reply] { take(tile, *reply); });
}

void TileLayer::take(Tile tile, QNetworkReply& reply) {
    pending_.erase(tile);
    reply.deleteLater();
    const QNetworkReply::NetworkError error = reply.error();
    const QImage image =
        error == QNetworkReply::NoError ? decodeTile(reply.read(maxTileBytes)) : QImage();
    if (!image.isNull()) {
        auto* kept = new QImage(image.convertToFormat(QImage::Format_ARGB32_Premultiplied));
        images_.insert(source_.urlOf(tile), kept, kept->sizeInBytes());
    } else {
        missing_.insert(tile);
        const QVariant status = reply.attribute(QNetworkRequest::HttpStatusCodeAttribute);
        if (error == QNetworkReply::NoError) {
            lastFailure_ = tr("The tiles are not PNG or JPEG pictures.");
        } else if (error == QNetworkReply::ContentNotFoundError) {
            lastFailure_ = tr("There are no tiles for this place.");
        } else {
            // The trouble may pass, so the tile is asked for again when the map next moves.
            QTimer::singleShot(std::chrono::seconds(30), network_.get(),
                               [this, tile] { missing_.erase(tile); });
            lastFailure_ = status.isValid()
                               ? tr("The tile server answered with error %1.").arg(status.toInt())
                               : tr("The tiles did not load: %1.").arg(reply.errorString());
        }
    }
    update();
    if (pending_.empty()) {
        follow();
    }
}

void TileLayer::paint(QPainter* painter) {
    paintTiles(*painter, viewport_->view(), source_, [this](Tile tile) { return find(tile); });
    // Tiles are bright and busy, and the cameras must stand out from them.
    QColor veil = colours_.land;
    veil.setAlphaF(veil.lightness() < 128 ? 0.62F : 0.3F);
    painter->setCompositionMode(QPainter::CompositionMode_SourceAtop);
    painter->fillRect(boundingRect(), veil);
}

} // namespace centipede::maps
