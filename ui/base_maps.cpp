#include "ui/base_maps.hpp"

#include "ui/wording.hpp"

#include <QCryptographicHash>
#include <QSettings>

namespace centipede::ui {
namespace {

constexpr QLatin1StringView lastServerKey("lastTileServer");

} // namespace

BaseMaps::BaseMaps(Session& session, maps::MapScene& scene) : session_(session), scene_(scene) {
    connect(&job_, &Job::failed, this,
            [this](const QString& why) { Q_EMIT session_.noticed(why, true); });
}

QString BaseMaps::server() {
    return QSettings().value(lastServerKey).toString();
}

void BaseMaps::recall() {
    job_.cancel();
    key_.clear();
    if (!session_.isOpen()) {
        use(Kind::Own, {}, {}, {}, {});
        return;
    }
    // Its place as well as its name, since many lists are called "cameras".
    const GeoPoint middle = middleOf(session_.ground()->positions());
    const std::string site =
        fmt::format("{}@{:.1f},{:.1f}", session_.config()->name, middle.lat, middle.lon);
    const QString key =
        "baseMaps/" + QCryptographicHash::hash(site, QCryptographicHash::Sha256).toHex().left(24);
    const QStringList chosen = QSettings().value(key).toStringList();
    useOwn();
    key_ = key;
    const auto kind = static_cast<Kind>(chosen.value(0).toInt());
    if (kind == Kind::File || kind == Kind::Folder) {
        useFile(QUrl::fromLocalFile(chosen.value(1)));
    } else if (kind == Kind::Server) {
        useServer(chosen.value(1));
    } else if (kind == Kind::OpenStreetMap) {
        useOpenStreetMap();
    }
}

report::Backdrop BaseMaps::ownBackdrop() const {
    return {.features = std::make_shared<const BaseMap>(session_.map().features),
            .credit = session_.map().credit};
}

void BaseMaps::useOwn() {
    use(Kind::Own, {}, ownBackdrop(), {}, toQString(session_.map().credit));
}

void BaseMaps::useFile(const QUrl& url) {
    const QString path = url.toLocalFile();
    job_.start(
        tr("Reading the base map"),
        [path](const Progress&) { return report::loadBackdrop(path.toStdString()); },
        [this, path](const report::Backdrop& backdrop) {
            const bool tiled = !backdrop.tileFolder.empty();
            use(tiled ? Kind::Folder : Kind::File, path, backdrop,
                tiled ? maps::tilesInFolder(path).value_or(maps::TileSource()) : maps::TileSource(),
                toQString(backdrop.credit));
        });
}

QString BaseMaps::useServer(const QString& address) {
    const Result<maps::TileSource> tiles = maps::tilesOnServer(address);
    if (!tiles) {
        return sentence(tiles.error().message);
    }
    const QString host = tiles->urlOf({}).host();
    QSettings().setValue(lastServerKey, address);
    use(Kind::Server, address, ownBackdrop(), *tiles,
        host.endsWith(u"openstreetmap.org") ? tr("© OpenStreetMap contributors")
                                            : tr("Tiles from %1").arg(host));
    return {};
}

void BaseMaps::useOpenStreetMap() {
    use(Kind::OpenStreetMap, {}, ownBackdrop(), maps::openStreetMapTiles(),
        tr("© OpenStreetMap contributors, openstreetmap.org/copyright"));
}

void BaseMaps::use(Kind kind, const QString& source, report::Backdrop backdrop,
                   maps::TileSource tiles, const QString& credit) {
    job_.cancel();
    kind_ = kind;
    backdrop_ = std::move(backdrop);
    scene_.setBaseMap(backdrop_.features || !session_.isOpen() ? backdrop_.features
                                                               : std::make_shared<const BaseMap>(),
                      std::move(tiles), credit);
    if (!key_.isEmpty()) {
        QSettings().setValue(key_, QStringList{QString::number(std::to_underlying(kind)), source});
    }
    Q_EMIT changed();
}

} // namespace centipede::ui
