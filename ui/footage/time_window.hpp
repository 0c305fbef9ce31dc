// The time that the timelines show, and the range that is marked in it. Times are in milliseconds
// since 1970. GUI thread.
#pragma once

#include "core/base/time.hpp"

#include <QObject>
#include <QVariant>
#include <QtQml/qqmlregistration.h>

namespace centipede::ui {

class TimeWindow : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The review has it")
    Q_PROPERTY(double from READ from NOTIFY moved)
    Q_PROPERTY(double length READ length NOTIFY moved)
    /// The day and the zone of its start.
    Q_PROPERTY(QString dayText READ dayText NOTIFY moved)
    Q_PROPERTY(bool marked READ isMarked NOTIFY markChanged)
    Q_PROPERTY(double markFrom READ markFrom NOTIFY markChanged)
    Q_PROPERTY(double markTo READ markTo NOTIFY markChanged)
    Q_PROPERTY(QString markText READ markText NOTIFY markChanged)

public:
    static constexpr Duration shortest = 5s;
    static constexpr Duration longest = std::chrono::days(400);

    void show(TimeRange range);
    /// Turns the page if the time is out of view.
    void reveal(WallTime time);
    /// A factor under one zooms in. The time `about` stays where it is.
    Q_INVOKABLE void zoom(double factor, double about);
    Q_INVOKABLE void pan(double millis);
    /// At most that many round local times, each with at and label.
    Q_INVOKABLE [[nodiscard]] static QVariantList ticks(double from, double length, int most);

    /// In either order. With no time between them, it removes the mark.
    Q_INVOKABLE void mark(double one, double other);

    [[nodiscard]] TimeRange range() const { return range_; }
    [[nodiscard]] TimeRange markedRange() const { return mark_; }
    [[nodiscard]] double from() const;
    [[nodiscard]] double length() const { return 1000 * toSeconds(range_.length()); }
    [[nodiscard]] QString dayText() const;
    [[nodiscard]] bool isMarked() const { return mark_.length() > Duration::zero(); }
    [[nodiscard]] double markFrom() const;
    [[nodiscard]] double markTo() const;
    [[nodiscard]] QString markText() const;

Q_SIGNALS:
    void moved();
    void markChanged();

private:
    TimeRange range_{earliestTime, earliestTime + 1min};
    TimeRange mark_{earliestTime, earliestTime};
};

} // namespace centipede::ui
