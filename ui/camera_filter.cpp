#include "ui/camera_filter.hpp"

namespace centipede::ui {

CameraFilter::CameraFilter(QObject* parent) : CameraOrder(parent) {
    connect(this, &CameraFilter::changed, this, &CameraFilter::refresh);
}

void CameraFilter::setSourceModel(CameraModel* cameras) {
    if (cameras_ != nullptr) {
        cameras_->disconnect(this);
    }
    beginResetModel();
    cameras_ = cameras;
    endResetModel();
    if (cameras_ != nullptr) {
        connect(cameras_, &CameraModel::dataChanged, this, &CameraFilter::refresh);
        connect(cameras_, &CameraModel::modelAboutToBeReset, this, [this] { setOrder({}); });
    }
    Q_EMIT changed();
}

QVariant CameraFilter::data(const QModelIndex& index, int role) const {
    return cameras_ != nullptr ? cameras_->index(cameraAt(index.row())).data(role) : QVariant();
}

QHash<int, QByteArray> CameraFilter::roleNames() const {
    return cameras_ != nullptr ? cameras_->roleNames() : QHash<int, QByteArray>();
}

void CameraFilter::refresh() {
    if (cameras_ == nullptr || !watched_) {
        return;
    }
    const std::vector<CameraModel::Row>& rows = cameras_->rows();
    const QString wanted = search_.trimmed();
    std::vector<std::size_t> order;
    for (std::size_t camera = 0; camera < rows.size(); ++camera) {
        const CameraModel::Row& row = rows[camera];
        if ((!affectedOnly_ || row.marker >= maps::Marker::State::Targeted) &&
            (wanted.isEmpty() || row.id.contains(wanted, Qt::CaseInsensitive) ||
             row.label.contains(wanted, Qt::CaseInsensitive))) {
            order.push_back(camera);
        }
    }
    if (affectedOnly_) {
        std::ranges::stable_sort(order, std::greater(), [&](std::size_t camera) {
            return std::pair(rows[camera].marker, rows[camera].chance);
        });
    }
    setOrder(std::move(order));
}

} // namespace centipede::ui
