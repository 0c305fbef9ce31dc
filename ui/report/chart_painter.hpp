// Draws a chart, alike on the screen and on paper. Any thread.
#pragma once

#include "core/report/chart.hpp"

#include <QColor>
#include <QFont>
#include <QRectF>

class QPainter;

namespace centipede::report {

struct ChartStyle {
    QColor text;
    QColor muted;
    QColor grid;
    QColor surface;
    QColor accent;
    QFont font;
};

/// With a pointer, the legend gives each series' value at the point nearest to it.
void paintChart(QPainter& painter, const QRectF& bounds, const Chart& chart,
                const ChartStyle& style, std::optional<QPointF> pointer = {});

} // namespace centipede::report
