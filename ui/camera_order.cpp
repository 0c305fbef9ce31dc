#include "ui/camera_order.hpp"

#include <algorithm>

namespace centipede::ui {

int CameraOrder::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(order_.size());
}

int CameraOrder::rowOf(int camera) const {
    const auto found = std::ranges::find(order_, static_cast<std::size_t>(camera));
    return found == order_.end() ? -1 : static_cast<int>(found - order_.begin());
}

int CameraOrder::cameraAt(int row) const {
    const auto at = static_cast<std::size_t>(row);
    return at < order_.size() ? static_cast<int>(order_[at]) : -1;
}

void CameraOrder::setOrder(std::vector<std::size_t> order) {
    const int before = rowCount({});
    const auto after = static_cast<int>(order.size());
    if (after < before) {
        beginRemoveRows({}, after, before - 1);
        order_.resize(order.size());
        endRemoveRows();
    } else if (after > before) {
        beginInsertRows({}, before, after - 1);
        order_.insert(order_.end(), order.begin() + before, order.end());
        endInsertRows();
    }
    order_ = std::move(order);
    if (std::min(before, after) > 0) {
        Q_EMIT dataChanged(index(0), index(std::min(before, after) - 1));
    }
}

} // namespace centipede::ui
