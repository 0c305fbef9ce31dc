// The schedule as a table that sorts by any column. GUI thread.
#pragma once

#include "ui/camera_order.hpp"
#include "ui/plan/plan_figures.hpp"

namespace centipede::ui {

class ScheduleTable : public CameraOrder {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(int sortColumn MEMBER sortColumn_ NOTIFY sortChanged)
    Q_PROPERTY(bool descending MEMBER descending_ NOTIFY sortChanged)

public:
    enum class Column : quint8 {
        Camera,
        SafeRadius,
        Kept,
        Holds,
        Uplink,
        Downlink,
        Written,
        Holders
    };
    enum Role : std::uint16_t { CameraRole = Qt::UserRole, CellsRole };

    ScheduleTable(Session& session, const PlanFigures& figures);

    /// The same column again reverses the order.
    Q_INVOKABLE void sortBy(int column);

    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QHash<int, QByteArray> roleNames() const override;

Q_SIGNALS:
    void sortChanged();

private:
    void refresh();
    [[nodiscard]] QString holdersOf(std::size_t camera) const;
    [[nodiscard]] double numberIn(Column column, std::size_t camera) const;

    Session& session_;
    const PlanFigures& figures_;
    int sortColumn_ = std::to_underlying(Column::SafeRadius);
    bool descending_ = false;
};

} // namespace centipede::ui
