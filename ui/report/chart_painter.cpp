#include "ui/report/chart_painter.hpp"

#include <QPainter>

#include <algorithm>

namespace centipede::report {
namespace {

using Look = Chart::Series::Look;

struct Scale {
    double top = 1;
    double step = 1;
};

/// From zero, in steps of 1, 2 or 5 times a power of ten.
Scale scaleUpTo(double largest, double steps, bool wholeSteps) {
    const double rough = (largest > 1e-9 ? largest : 1) / steps;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    double step = 10 * decade;
    for (const double multiple : {5.0, 2.0, 1.0}) {
        step = multiple * decade >= rough ? multiple * decade : step;
    }
    return {wholeSteps ? std::max(std::ceil(largest / step - 1e-9), 1.0) * step
                       : std::max(largest, step),
            step};
}

QString tickText(Chart::Unit unit, double value, const Scale& scale) {
    if (unit == Chart::Unit::Metres) {
        return scale.top >= 2000 ? QStringLiteral("%1 km").arg(value / 1000)
                                 : QStringLiteral("%1 m").arg(value);
    }
    return unit == Chart::Unit::Share ? QStringLiteral("%1%").arg(100 * value)
                                      : QString::number(value);
}

class ChartPainter {
public:
    ChartPainter(QPainter& painter, const QRectF& bounds, const Chart& chart,
                 const ChartStyle& style)
        : painter_(painter),
          bounds_(bounds),
          chart_(chart),
          style_(style),
          metrics_(style.font),
          line_(metrics_.height()) {
        Point largest;
        for (const Chart::Series& series : chart.series) {
            legendWidth_ = std::max(
                legendWidth_, metrics_.horizontalAdvance(QString::fromStdString(series.name)));
            for (const Point point : series.points) {
                largest = {std::max(largest.x, point.x), std::max(largest.y, point.y)};
            }
        }
        legendWidth_ += 3.6 * line_;
        narrow_ = bounds.width() < 34 * line_;
        plot_ = narrow_ ? bounds.adjusted(3 * line_, 3.2 * line_, -line_, -2.7 * line_)
                        : bounds.adjusted(3.2 * line_, 2 * line_, -legendWidth_ - 1.5 * line_,
                                          -3 * line_);
        y_ = chart.y.unit == Chart::Unit::Share
                 ? Scale{1, 0.25}
                 : scaleUpTo(largest.y, std::clamp(plot_.height() / (1.5 * line_), 2.0, 5.0), true);
        x_ = scaleUpTo(largest.x, std::clamp(plot_.width() / 60, 2.0, 10.0), false);
    }

    void paintAxes() {
        for (int tick = 0; tick * y_.step <= y_.top * 1.0001; ++tick) {
            const double y = toScreen({0, tick * y_.step}).y();
            painter_.setPen(QPen(tick == 0 ? style_.muted : style_.grid, 0.8));
            painter_.drawLine(QLineF(plot_.left(), y, plot_.right(), y));
            write(tickText(chart_.y.unit, tick * y_.step, y_), {plot_.left() - 6, y}, 1,
                  style_.muted);
        }
        for (int tick = 0; tick * x_.step <= x_.top * 1.0001; ++tick) {
            write(tickText(chart_.x.unit, tick * x_.step, x_),
                  {toScreen({tick * x_.step, 0}).x(), plot_.bottom() + 0.9 * line_}, 0.5,
                  style_.muted);
        }
        write(QString::fromStdString(chart_.y.title), {bounds_.left(), bounds_.top() + line_ / 2},
              0, style_.text);
        write(QString::fromStdString(chart_.x.title),
              {plot_.center().x(), bounds_.bottom() - 0.6 * line_}, 0.5, style_.text);
        if (chart_.mark && chart_.mark->x <= x_.top) {
            const double x = toScreen({chart_.mark->x, 0}).x();
            painter_.setPen(QPen(style_.muted, 1));
            painter_.drawLine(QLineF(x, plot_.top() - 0.3 * line_, x, plot_.bottom()));
            const bool leftwards = x > plot_.center().x();
            write(QString::fromStdString(chart_.mark->label),
                  {x + (leftwards ? -5 : 5), plot_.bottom() - 0.8 * line_}, leftwards ? 1 : 0,
                  style_.muted);
        }
    }

    void paintSeries() {
        for (std::size_t index = chart_.series.size(); index-- > 0;) {
            QPolygonF line;
            for (const Point point : chart_.series[index].points) {
                line.append(toScreen(point));
            }
            painter_.setPen(penOf(index));
            painter_.drawPolyline(line);
            for (const QPointF point :
                 chart_.series[index].look == Look::Dotted ? line : QPolygonF()) {
                paintDot(point, index);
            }
        }
    }

    void paintLegend(std::optional<QPointF> pointer) {
        const std::vector<Point>& first = chart_.series.front().points;
        std::optional<std::size_t> at;
        if (pointer && !first.empty() && pointer->x() < plot_.right() + line_) {
            const auto nearest = std::ranges::min_element(first, {}, [&](Point point) {
                return std::abs(toScreen(point).x() - pointer->x());
            });
            at = static_cast<std::size_t>(nearest - first.begin());
        }
        if (narrow_) {
            paintLegendAbove(at);
            return;
        }
        const double left = bounds_.right() - legendWidth_;
        const double pitch = std::min(1.7 * line_, (bounds_.bottom() - plot_.top()) /
                                                       static_cast<double>(chart_.series.size()));
        for (std::size_t index = 0; index < chart_.series.size(); ++index) {
            const Chart::Series& series = chart_.series[index];
            const double y = plot_.top() + pitch * static_cast<double>(index);
            painter_.setPen(penOf(index));
            painter_.drawLine(QLineF(left, y, left + 1.8 * line_, y));
            write(QString::fromStdString(series.name), {left + 2.3 * line_, y}, 0, style_.text);
            if (at && *at < series.points.size()) {
                paintDot(toScreen(series.points[*at]), index);
                painter_.fillRect(QRectF(left - 1.4 * line_, y - line_ / 2, 3.5 * line_, line_),
                                  style_.surface);
                write(QString::fromStdString(formatIn(chart_.y.unit, series.points[*at].y)),
                      {left + 1.9 * line_, y}, 1, penOf(index).color());
            }
        }
        if (at) {
            write(QString::fromStdString("At " + formatIn(chart_.x.unit, first[*at].x)),
                  {left + 2.3 * line_, bounds_.top() + line_ / 2}, 0, style_.muted);
        }
    }

private:
    /// Under the pointer, the values stand in for the names.
    void paintLegendAbove(std::optional<std::size_t> at) {
        QPointF pen(bounds_.left(), bounds_.top() + 1.8 * line_);
        for (std::size_t index = 0; index < chart_.series.size(); ++index) {
            const Chart::Series& series = chart_.series[index];
            const QString name = QString::fromStdString(series.name);
            const bool valued = at && *at < series.points.size();
            painter_.setPen(penOf(index));
            painter_.drawLine(QLineF(pen, pen + QPointF(line_, 0)));
            write(valued ? QString::fromStdString(formatIn(chart_.y.unit, series.points[*at].y))
                         : name,
                  pen + QPointF(1.3 * line_, 0), 0, valued ? style_.text : style_.muted);
            if (valued) {
                paintDot(toScreen(series.points[*at]), index);
            }
            pen.rx() += 2.2 * line_ + metrics_.horizontalAdvance(name);
        }
    }

    [[nodiscard]] QPointF toScreen(Point point) const {
        const double share = point.x / x_.top;
        return {plot_.left() + (chart_.x.reversed ? 1 - share : share) * plot_.width(),
                plot_.bottom() - point.y / y_.top * plot_.height()};
    }

    /// Each differs in its dashes as well as its colour, for grey print and colour-blind eyes.
    [[nodiscard]] QPen penOf(std::size_t index) const {
        const Look look = chart_.series[index].look;
        if (look == Look::Baseline) {
            return {style_.muted, 1.4, Qt::DotLine, Qt::RoundCap};
        }
        if (look != Look::Other) {
            return {style_.accent, 2.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin};
        }
        constexpr std::array<QRgb, 4> colours{0xd98300, 0x1a9e8f, 0xa56bd9, 0xd6608f};
        constexpr std::array dashes{Qt::SolidLine, Qt::DashLine, Qt::DashDotLine,
                                    Qt::DashDotDotLine};
        const auto turn =
            static_cast<std::size_t>(std::ranges::count(std::span(chart_.series).first(index),
                                                        Look::Other, &Chart::Series::look)) %
            colours.size();
        return {QColor(colours.at(turn)), 1.5, dashes.at(turn), Qt::FlatCap, Qt::RoundJoin};
    }

    void paintDot(QPointF at, std::size_t series) {
        painter_.setPen(QPen(style_.surface, 1.5));
        painter_.setBrush(penOf(series).color());
        painter_.drawEllipse(at, 4.5, 4.5);
    }

    /// `anchor` is the share of the text's width that lies left of the point.
    void write(const QString& text, QPointF at, double anchor, const QColor& colour) {
        painter_.setPen(colour);
        painter_.drawText(
            at + QPointF(-anchor * metrics_.horizontalAdvance(text), metrics_.capHeight() / 2),
            text);
    }

    QPainter& painter_;
    QRectF bounds_;
    const Chart& chart_;
    const ChartStyle& style_;
    QFontMetricsF metrics_;
    double line_;
    double legendWidth_ = 0;
    /// The legend is above the plot, and not beside it.
    bool narrow_ = false;
    QRectF plot_;
    Scale x_;
    Scale y_;
};

} // namespace

void paintChart(QPainter& painter, const QRectF& bounds, const Chart& chart,
                const ChartStyle& style, std::optional<QPointF> pointer) {
    if (chart.series.empty()) {
        return;
    }
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(style.font);
    ChartPainter chartPainter(painter, bounds, chart, style);
    chartPainter.paintAxes();
    chartPainter.paintSeries();
    chartPainter.paintLegend(pointer);
    painter.restore();
}

} // namespace centipede::report
