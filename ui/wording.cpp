#include "ui/wording.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/planning/attack.hpp"
#include "maps/viewport.hpp"

#include <QDateTime>
#include <QDir>

namespace centipede::ui {

QString sentence(std::string_view text) {
    QString words = toQString(printable(text, 1000));
    if (!words.isEmpty()) {
        words[0] = words[0].toUpper();
        words += u'.';
    }
    return words;
}

QString distanceText(double metres) {
    return toQString(formatDistance(metres)).replace(u' ', QChar::Nbsp);
}

QString daysText(double days) {
    return toQString(formatSpan(days * 86'400));
}

QString clockText(WallTime time) {
    const QDateTime local = QDateTime::fromMSecsSinceEpoch(time.time_since_epoch() / 1ms);
    const bool today = local.date() == QDate::currentDate();
    return local.toString(today ? u"HH:mm:ss.zzz" : u"d MMM HH:mm:ss.zzz").chopped(1) + u' ' +
           local.timeZoneAbbreviation();
}

QString momentText(WallTime time) {
    const QDateTime local = QDateTime::fromMSecsSinceEpoch(time.time_since_epoch() / 1ms);
    return local.toString(local.date() == QDate::currentDate() ? u"HH:mm:ss t"
                                                               : u"d MMM HH:mm:ss t");
}

QString dayAndTimeText(WallTime time) {
    const QDateTime local = QDateTime::fromMSecsSinceEpoch(time.time_since_epoch() / 1ms);
    return local.toString(local.date().year() == QDate::currentDate().year() ? u"d MMM HH:mm"
                                                                             : u"d MMM yyyy HH:mm");
}

QString typedText(WallTime time) {
    return QDateTime::fromMSecsSinceEpoch(time.time_since_epoch() / 1ms)
        .toString(u"yyyy-MM-dd HH:mm:ssttt");
}

Result<WallTime> parseTyped(const QString& text, WallTime now) {
    const QString typed = text.trimmed();
    const QTime ofDay = QTime::fromString(typed, typed.count(u':') == 1 ? u"H:mm" : u"H:mm:ss");
    if (!ofDay.isValid()) {
        return parseTime(typed.toStdString());
    }
    const QDateTime local = QDateTime::fromMSecsSinceEpoch(now.time_since_epoch() / 1ms);
    const QDate day = local.date().addDays(local.time().secsTo(ofDay) > 3600 ? -1 : 0);
    return parseTime(
        (day.toString(Qt::ISODate) + u'T' + ofDay.toString(Qt::ISODate)).toStdString());
}

Result<std::filesystem::path> parseFolder(const QString& text) {
    const QString typed = text.trimmed();
    const QString whole = typed.startsWith(u"~/") ? QDir::homePath() + typed.mid(1) : typed;
    if (!whole.startsWith(u'/')) {
        return fail(Fault::BadInput, "give the folder's whole path, starting with / or ~/");
    }
    return whole.toStdString();
}

QVariant outlineOf(const Disc& disc) {
    return QVariantMap{{"centre", QVariant::fromValue(maps::toCoordinate(disc.centre))},
                       {"radius", disc.radiusM}};
}

WallTime fromMillis(double millis) {
    return fromMicros(std::llround(
        std::clamp(std::isnan(millis) ? 0 : millis, 0.0, toMillis(latestTime)) * 1000));
}

} // namespace centipede::ui
