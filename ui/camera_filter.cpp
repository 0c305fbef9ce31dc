#include "ui/camera_filter.hpp"

namespace centipede::ui {

CameraFilter::CameraFilter(QObject* parent) : QSortFilterProxyModel(parent) {
    setSortRole(CameraModel::MarkerRole);
    connect(this, &CameraFilter::changed, this, [this] {
        invalidateFilter();
        sort(affectedOnly_ ? 0 : -1, affectedOnly_ ? Qt::DescendingOrder : Qt::AscendingOrder);
    });
}

bool CameraFilter::filterAcceptsRow(int row, const QModelIndex& parent) const {
    const QModelIndex camera = sourceModel()->index(row, 0, parent);
    const auto matches = [&](int role) {
        return camera.data(role).toString().contains(search_.trimmed(), Qt::CaseInsensitive);
    };
    const bool affected = camera.data(CameraModel::MarkerRole).toInt() >=
                          static_cast<int>(maps::Marker::State::Targeted);
    return (affected || !affectedOnly_) &&
           (matches(CameraModel::IdRole) || matches(CameraModel::LabelRole));
}

} // namespace centipede::ui
