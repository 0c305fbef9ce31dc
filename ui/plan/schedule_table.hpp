// The schedule as a table. GUI thread.
#pragma once

#include "ui/plan/plan_figures.hpp"
#include "ui/sorted_cameras.hpp"

namespace centipede::ui {

class ScheduleTable : public SortedCameras {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")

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

    ScheduleTable(Session& session, const PlanFigures& figures);

private:
    [[nodiscard]] std::size_t size() const override;
    [[nodiscard]] QStringList cellsOf(std::size_t camera) const override;
    [[nodiscard]] Key keyOf(int column, std::size_t camera) const override;
    [[nodiscard]] QString holdersOf(std::size_t camera) const;

    const PlanFigures& figures_;
};

} // namespace centipede::ui
