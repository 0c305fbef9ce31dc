// What is drawn under the cameras. The choice is kept in this user's settings, for each site, and
// never in a plan's file: no file from elsewhere can make the console go online. GUI thread.
#pragma once

#include "maps/map_scene.hpp"
#include "ui/job.hpp"
#include "ui/report/report_file.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class BaseMaps : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(Kind kind MEMBER kind_ NOTIFY changed)
    Q_PROPERTY(bool online READ isOnline NOTIFY changed)
    /// The server that was last typed.
    Q_PROPERTY(QString server READ server NOTIFY changed)
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)

public:
    enum class Kind : quint8 { Own, File, Folder, Server, OpenStreetMap };
    Q_ENUM(Kind)

    BaseMaps(Session& session, maps::MapScene& scene);

    /// A sample's streets, or else lines of latitude and longitude.
    Q_INVOKABLE void useOwn();
    /// A vector file, or a folder of tiles.
    Q_INVOKABLE void useFile(const QUrl& url);
    /// Returns what is wrong with the address, if anything.
    Q_INVOKABLE QString useServer(const QString& address);
    Q_INVOKABLE void useOpenStreetMap();
    /// What was last chosen for the site that has just opened.
    void recall();

    [[nodiscard]] bool isOnline() const {
        return kind_ == Kind::Server || kind_ == Kind::OpenStreetMap;
    }
    [[nodiscard]] static QString server();
    [[nodiscard]] const report::Backdrop& backdrop() const { return backdrop_; }
    Job* job() { return &job_; }

Q_SIGNALS:
    void changed();

private:
    [[nodiscard]] report::Backdrop ownBackdrop() const;
    void use(Kind kind, const QString& source, report::Backdrop backdrop, maps::TileSource tiles,
             const QString& credit);

    Session& session_;
    maps::MapScene& scene_;
    /// Where the settings keep this site's choice.
    QString key_;
    Kind kind_ = Kind::Own;
    report::Backdrop backdrop_;
    Job job_;
};

} // namespace centipede::ui
