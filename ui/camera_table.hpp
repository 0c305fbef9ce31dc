// The cameras as they are now, as a table. GUI thread.
#pragma once

#include "ui/camera_model.hpp"
#include "ui/sorted_cameras.hpp"

namespace centipede::ui {

class CameraTable : public SortedCameras {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")

public:
    enum class Column : quint8 { Camera, Id, State, SafeRadius, Holders, Held, Newest };

    CameraTable(Session& session, const CameraModel& cameras);

private:
    [[nodiscard]] std::size_t size() const override;
    [[nodiscard]] QStringList cellsOf(std::size_t camera) const override;
    [[nodiscard]] Key keyOf(int column, std::size_t camera) const override;
    [[nodiscard]] QString wordsOf(std::size_t camera) const override;
    [[nodiscard]] int markerOf(std::size_t camera) const override;
    [[nodiscard]] std::size_t holdersInReach(std::size_t camera) const;

    const CameraModel& cameras_;
};

} // namespace centipede::ui
