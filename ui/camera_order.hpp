// Some of the cameras, in some order, as a list model. Unlike Qt's proxy model it takes a whole new
// order at once, which is what keeps 15,000 rows in step with a drag. GUI thread.
#pragma once

#include <QAbstractListModel>
#include <QtQml/qqmlregistration.h>

#include <vector>

namespace centipede::ui {

class CameraOrder : public QAbstractListModel {
    Q_OBJECT
    QML_ANONYMOUS

public:
    using QAbstractListModel::QAbstractListModel;

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    /// -1 if the camera is not listed.
    Q_INVOKABLE [[nodiscard]] int rowOf(int camera) const;
    /// -1 past the end.
    Q_INVOKABLE [[nodiscard]] int cameraAt(int row) const;

protected:
    /// Rows come and go at the end, so that a view keeps its place.
    void setOrder(std::vector<std::size_t> order);

private:
    std::vector<std::size_t> order_;
};

} // namespace centipede::ui
