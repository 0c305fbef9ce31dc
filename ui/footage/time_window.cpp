#include "ui/footage/time_window.hpp"

#include "core/base/text.hpp"
#include "ui/wording.hpp"

#include <QDateTime>
#include <QTimeZone>

namespace centipede::ui {
namespace {

constexpr qint64 secondsInDay = 86'400;

QDateTime localAt(double millis) {
    return QDateTime::fromMSecsSinceEpoch(std::llround(millis));
}

} // namespace

void TimeWindow::show(TimeRange range) {
    const Duration length = std::clamp(range.length(), shortest, longest);
    const WallTime start = std::clamp(range.from, earliestTime, latestTime - length);
    range_ = {start, start + length};
    Q_EMIT moved();
}

void TimeWindow::reveal(WallTime time) {
    if (time < range_.from || time >= range_.to) {
        const WallTime start = time - range_.length() * (time < range_.from ? 1 : 2) / 3;
        show({start, start + range_.length()});
    }
}

void TimeWindow::zoom(double factor, double about) {
    const double scale = std::clamp(factor, toSeconds(shortest) / toSeconds(range_.length()),
                                    toSeconds(longest) / toSeconds(range_.length()));
    const double start = about - (about - from()) * scale;
    show({fromMillis(start), fromMillis(start + length() * scale)});
}

void TimeWindow::pan(double millis) {
    const WallTime start = fromMillis(from() + millis);
    show({start, start + range_.length()});
}

QVariantList TimeWindow::ticks(double from, double length, int most) {
    constexpr auto steps = std::to_array<qint64>({1,
                                                  2,
                                                  5,
                                                  10,
                                                  15,
                                                  30,
                                                  60,
                                                  120,
                                                  300,
                                                  600,
                                                  900,
                                                  1800,
                                                  3600,
                                                  7200,
                                                  10'800,
                                                  21'600,
                                                  43'200,
                                                  secondsInDay,
                                                  2 * secondsInDay,
                                                  7 * secondsInDay,
                                                  28 * secondsInDay,
                                                  91 * secondsInDay,
                                                  364 * secondsInDay});
    const auto* fitting = std::ranges::find_if(steps, [&](qint64 step) {
        return length / 1000 / static_cast<double>(step) <= std::max(most, 2);
    });
    const qint64 step = fitting == steps.end() ? steps.back() : *fitting;
    const QDateTime start = localAt(from);
    QVariantList ticks;
    // Counted on the local clock, so that they stay round across a change to summer time.
    const qint64 first = (start.toSecsSinceEpoch() + start.offsetFromUtc()) / step * step;
    for (qint64 local = first; ticks.size() <= most + 1; local += step) {
        const QDateTime face = QDateTime::fromSecsSinceEpoch(local, QTimeZone::UTC);
        const QDateTime tick = step < 3600
                                   ? QDateTime::fromSecsSinceEpoch(local - start.offsetFromUtc())
                                   : QDateTime(face.date(), face.time());
        const auto at = static_cast<double>(tick.toMSecsSinceEpoch());
        if (at > from + length) {
            break;
        }
        const bool midnight = step >= 60 && tick.time() == QTime(0, 0);
        ticks.append(QVariantMap{{"at", at},
                                 {"label", tick.toString(midnight || step >= secondsInDay ? u"d MMM"
                                                         : step < 60 ? u"HH:mm:ss"
                                                                     : u"HH:mm")}});
    }
    return ticks;
}

void TimeWindow::mark(double one, double other) {
    mark_ = {fromMillis(std::min(one, other)), fromMillis(std::max(one, other))};
    Q_EMIT markChanged();
}

double TimeWindow::from() const {
    return toMillis(range_.from);
}

QString TimeWindow::dayText() const {
    return localAt(from()).toString(u"d MMM yyyy, t");
}

double TimeWindow::markFrom() const {
    return toMillis(mark_.from);
}

double TimeWindow::markTo() const {
    return toMillis(mark_.to);
}

QString TimeWindow::markText() const {
    const double seconds = toSeconds(mark_.length());
    return tr("%1 from %2")
        .arg(seconds < 10 ? tr("%L1 s").arg(seconds, 0, 'f', 1) : toQString(formatSpan(seconds)),
             momentText(mark_.from));
}

} // namespace centipede::ui
