#include "ui/chart_view.hpp"

#include "ui/report/chart_painter.hpp"

namespace centipede::ui {

ChartView::ChartView(QQuickItem* parent) : QQuickPaintedItem(parent) {
    setAcceptHoverEvents(true);
    connect(this, &ChartView::changed, this, [this] { update(); });
}

void ChartView::paint(QPainter* painter) {
    if (const auto shared = chart_.value<SharedChart>()) {
        Chart chart = *shared;
        if (!markLabel_.isEmpty()) {
            chart.mark = {markAt_, markLabel_.toStdString()};
        }
        report::paintChart(*painter, boundingRect(), chart,
                           {.text = colours_.text,
                            .muted = colours_.faintText,
                            .grid = QColor(128, 136, 150, 56),
                            .surface = colours_.surface,
                            .accent = colours_.accent,
                            .font = font_},
                           pointer_);
    }
}

void ChartView::hoverMoveEvent(QHoverEvent* event) {
    if (std::exchange(pointer_, event->position()) != event->position()) {
        update();
    }
}

void ChartView::hoverLeaveEvent(QHoverEvent* /*event*/) {
    pointer_.reset();
    update();
}

} // namespace centipede::ui
