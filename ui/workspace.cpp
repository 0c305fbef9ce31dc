#include "ui/workspace.hpp"

#include "ui/wording.hpp"

#include <QFileInfo>
#include <QFontDatabase>
#include <QGuiApplication>
#include <QQmlApplicationEngine>
#include <QQuickWindow>

namespace centipede::ui {

Workspace::Workspace(Path dataFolder) : session_(std::move(dataFolder)) {
    connect(&session_, &Session::siteChanged, this, &Workspace::showSite);
    connect(&cameras_, &CameraModel::totalsChanged, this, &Workspace::showStates);
    connect(&selection_, &Selection::cameraChanged, this, &Workspace::showStates);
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
    } else if (QFileInfo(url.toLocalFile()).isDir()) {
        session_.openFolder(url.toLocalFile());
    } else {
        importer_.load(url.toLocalFile());
    }
}

void Workspace::showSite() {
    std::vector<maps::MapCamera> cameras;
    for (std::size_t i = 0; i < session_.fleet().size(); ++i) {
        cameras.push_back({maps::toWorld(session_.fleet()[i].position), cameras_.rows()[i].label});
    }
    if (session_.isRunning()) {
        scene_.setSite(std::move(cameras), std::make_shared<BaseMap>(session_.map().features),
                       toQString(session_.map().credit));
    } else {
        scene_.setSite({}, nullptr, {});
    }
    showStates();
}

void Workspace::showStates() {
    std::vector<maps::Marker::State> states;
    for (const CameraModel::Row& row : cameras_.rows()) {
        states.push_back(row.marker);
    }
    const auto selected = static_cast<std::size_t>(selection_.camera());
    std::vector<maps::MapHolder> holders;
    if (selected < states.size()) {
        for (const std::size_t holder : session_.plan().schedule[selected].holders) {
            holders.push_back({.camera = holder, .gone = session_.view().gone[holder]});
        }
    }
    scene_.setSelection(holders.empty() ? -1 : selection_.camera(), holders);
    scene_.setStates(std::move(states));
}

} // namespace centipede::ui
