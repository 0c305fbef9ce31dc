// Shows a chart, and its values under the pointer.
#pragma once

#include "core/report/chart.hpp"
#include "maps/map_colours.hpp"

#include <QFont>
#include <QQuickPaintedItem>

namespace centipede::ui {

/// What a view model gives a ChartView, inside a QVariant.
using SharedChart = std::shared_ptr<const Chart>;

inline QVariant shareChart(Chart chart) {
    return QVariant::fromValue(std::make_shared<const Chart>(std::move(chart)));
}

class ChartView : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(QVariant chart MEMBER chart_ NOTIFY changed)
    Q_PROPERTY(centipede::maps::MapColours colours MEMBER colours_ NOTIFY changed)
    Q_PROPERTY(QFont font MEMBER font_ NOTIFY changed)
    /// A vertical line, unless its label is empty.
    Q_PROPERTY(double markAt MEMBER markAt_ NOTIFY changed)
    Q_PROPERTY(QString markLabel MEMBER markLabel_ NOTIFY changed)

public:
    explicit ChartView(QQuickItem* parent = nullptr);

    void paint(QPainter* painter) override;

Q_SIGNALS:
    void changed();

protected:
    void hoverMoveEvent(QHoverEvent* event) override;
    void hoverLeaveEvent(QHoverEvent* event) override;

private:
    QVariant chart_;
    maps::MapColours colours_;
    QFont font_;
    double markAt_ = 0;
    QString markLabel_;
    std::optional<QPointF> pointer_;
};

} // namespace centipede::ui
