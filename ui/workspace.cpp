#include "ui/workspace.hpp"

#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

#include "core/evidence/manifest.hpp"
#include "core/site/plan_file.hpp"
#include <QDir>
#include <QFontDatabase>
#include <QGuiApplication>
#include <QQmlApplicationEngine>
#include <QQuickWindow>

namespace centipede::ui {

Workspace::Workspace(Path dataFolder) : session_(std::move(dataFolder)) {
    connect(&session_, &Session::siteChanged, this, &Workspace::showSite);
    connect(&cameras_, &CameraModel::totalsChanged, this, &Workspace::showStates);
    connect(&selection_, &Selection::cameraChanged, this, &Workspace::showStates);
    connect(this, &Workspace::loadShownChanged, this, &Workspace::showStates);
    connect(&importer_, &Importer::planWanted, this,
            [this](const SiteConfig& config) { editor_.open(config); });
}

QQuickWindow* Workspace::showIn(QQmlApplicationEngine& engine) {
    if (const QString family = QStringLiteral("Inter"); QFontDatabase::hasFamily(family)) {
        QFont font = QGuiApplication::font();
        font.setFamily(family);
        QGuiApplication::setFont(font);
    }
    // QtLocation draws its polygons as shapes, and only this renderer gives them smooth edges.
    qputenv("QT_QUICKSHAPES_BACKEND", "curverenderer");
    engine.setInitialProperties({{"workspace", QVariant::fromValue(this)}});
    engine.loadFromModule("Centipede.Console", "Main");
    return qobject_cast<QQuickWindow*>(engine.rootObjects().value(0));
}

void Workspace::open(const QUrl& url) {
    if (!url.isLocalFile()) {
        Q_EMIT session_.noticed(tr("Only files and folders on this machine can be opened."), true);
    } else if (const QDir folder(url.toLocalFile()); folder.exists(toQString(manifestName))) {
        verifier_.verify(url);
    } else if (url.fileName().endsWith(u".toml", Qt::CaseInsensitive)) {
        Q_EMIT scenarioOffered(url);
    } else if (folder.exists()) {
        session_.openFolder(url.toLocalFile());
    } else if (const Path path = url.toLocalFile().toStdString(); isPlanFile(path)) {
        importer_.cancel();
        editor_.openFile(path);
    } else {
        importer_.load(url.toLocalFile());
    }
}

std::vector<maps::MapCamera> Workspace::mapCameras() const {
    const std::shared_ptr<const LiveState> live = session_.view().live;
    std::vector<maps::MapCamera> cameras;
    for (std::size_t i = 0; i < session_.fleet().size(); ++i) {
        cameras.push_back(
            {maps::toWorld(session_.fleet()[i].position), cameras_.rows()[i].label,
             live && std::ranges::contains(live->overview.charter().archiving().archives(),
                                           session_.fleet()[i].id.text())});
    }
    return cameras;
}

void Workspace::showSite() {
    scene_.setSite(mapCameras(), nullptr, {});
    baseMaps_.recall();
    showStates();
}

void Workspace::showStates() {
    using enum maps::Marker::State;
    if (std::exchange(mapped_, session_.ground()) != session_.ground()) {
        scene_.setCameras(mapCameras());
    }
    const std::vector<CameraModel::Row>& rows = cameras_.rows();
    std::vector<maps::MarkerLook> looks(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        looks[i].state = rows[i].marker;
        if (rows[i].marker == Doomed) {
            looks[i].shade = maps::shadeOf(rows[i].chance);
        } else if (loadShown_ && rows[i].marker < Load && session_.hasPlan()) {
            looks[i] = {Load, maps::shadeOf(static_cast<double>(figures_.capacity().nodes[i].held) /
                                            static_cast<double>(std::max<std::size_t>(
                                                session_.plan().slots[i], 1)))};
        }
    }
    const auto selected = static_cast<std::size_t>(selection_.camera());
    std::vector<maps::MapHolder> holders;
    if (selected < rows.size() && session_.hasPlan()) {
        for (const std::size_t holder : session_.plan().schedule[selected].holders) {
            holders.push_back({.camera = holder, .gone = session_.view().gone[holder]});
        }
    }
    scene_.setSelection(selected < rows.size() ? selection_.camera() : -1, holders,
                        selection_.owners());
    scene_.setLooks(std::move(looks));
}

} // namespace centipede::ui
