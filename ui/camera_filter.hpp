// The cameras that a search finds, or those that a drill touches.
#pragma once

#include "ui/camera_model.hpp"
#include "ui/camera_order.hpp"

namespace centipede::ui {

class CameraFilter : public CameraOrder {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(centipede::ui::CameraModel* sourceModel READ sourceModel WRITE setSourceModel NOTIFY
                   changed)
    /// Plain text, to be found in the id or the name.
    Q_PROPERTY(QString search MEMBER search_ NOTIFY changed)
    /// Only those that an attack has hit or would hit, worst first.
    Q_PROPERTY(bool affectedOnly MEMBER affectedOnly_ NOTIFY changed)
    /// While no one can see it, it does not follow the cameras.
    Q_PROPERTY(bool watched MEMBER watched_ NOTIFY changed)

public:
    explicit CameraFilter(QObject* parent = nullptr);

    [[nodiscard]] CameraModel* sourceModel() const { return cameras_; }
    void setSourceModel(CameraModel* cameras);

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QHash<int, QByteArray> roleNames() const override;

Q_SIGNALS:
    void changed();

private:
    void refresh();

    CameraModel* cameras_ = nullptr;
    QString search_;
    bool affectedOnly_ = false;
    bool watched_ = true;
};

} // namespace centipede::ui
