// The cameras that a search finds, or those that a drill touches.
#pragma once

#include "ui/camera_model.hpp"

#include <QSortFilterProxyModel>

namespace centipede::ui {

class CameraFilter : public QSortFilterProxyModel {
    Q_OBJECT
    QML_ELEMENT
    /// Plain text, to be found in the id or the name.
    Q_PROPERTY(QString search MEMBER search_ NOTIFY changed)
    /// Only those that an attack has hit or would hit, worst first.
    Q_PROPERTY(bool affectedOnly MEMBER affectedOnly_ NOTIFY changed)

public:
    explicit CameraFilter(QObject* parent = nullptr);

Q_SIGNALS:
    void changed();

protected:
    [[nodiscard]] bool filterAcceptsRow(int row, const QModelIndex& parent) const override;

private:
    QString search_;
    bool affectedOnly_ = false;
};

} // namespace centipede::ui
