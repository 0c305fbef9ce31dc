// A camera list on its way in: what was read, which columns are which, and what was left out. GUI
// thread; the reading happens on a worker.
#pragma once

#include "maps/gis/import.hpp"
#include "maps/map_scene.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class Importer : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(bool active MEMBER active_ NOTIFY changed)
    Q_PROPERTY(bool busy MEMBER busy_ NOTIFY changed)
    Q_PROPERTY(QString fileName MEMBER fileName_ NOTIFY changed)
    Q_PROPERTY(QString error MEMBER error_ NOTIFY changed)
    Q_PROPERTY(QStringList warnings MEMBER warnings_ NOTIFY changed)
    Q_PROPERTY(int count READ count NOTIFY changed)
    /// Why these cameras cannot be emulated; empty if they can.
    Q_PROPERTY(QString obstacle READ obstacle NOTIFY changed)
    Q_PROPERTY(QStringList skipped MEMBER skipped_ NOTIFY changed)
    Q_PROPERTY(QStringList headers MEMBER headers_ NOTIFY headersChanged)
    /// For each of the engine's fields in turn, the index of its header, or -1.
    Q_PROPERTY(QList<int> columns READ columns NOTIFY changed)
    Q_PROPERTY(centipede::maps::MapScene* scene READ scene CONSTANT)

public:
    explicit Importer(Session& session);

    void load(const QString& file);
    /// -1 for no column.
    Q_INVOKABLE void choose(int field, int column);
    /// Zero for degrees on WGS84. The columns are judged afresh.
    Q_INVOKABLE void setEpsg(int code);
    Q_INVOKABLE void emulate();
    Q_INVOKABLE void plan();
    Q_INVOKABLE void cancel();

    [[nodiscard]] int count() const { return static_cast<int>(fleet_.size()); }
    [[nodiscard]] QString obstacle() const;
    [[nodiscard]] QList<int> columns() const;
    maps::MapScene* scene() { return &scene_; }

Q_SIGNALS:
    void changed();
    void headersChanged();
    void planWanted(const centipede::SiteConfig& config);

private:
    struct Reading {
        std::shared_ptr<const gis::ListFile> file;
        Layout layout;
        Result<CameraList> list;
    };

    /// Reads whichever of the file and the layout is not given.
    void read(std::optional<Layout> layout);
    void show(Reading reading);

    Session& session_;
    bool active_ = false;
    bool busy_ = false;
    Path path_;
    std::optional<int> epsg_;
    std::shared_ptr<const gis::ListFile> file_;
    Layout layout_;
    Fleet fleet_;
    QString fileName_;
    QString error_;
    QStringList warnings_;
    QStringList skipped_;
    QStringList headers_;
    maps::MapScene scene_;
    Worker worker_;
};

} // namespace centipede::ui
