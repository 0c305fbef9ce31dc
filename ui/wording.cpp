#include "ui/wording.hpp"

#include "core/base/text.hpp"

#include <QDateTime>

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

} // namespace centipede::ui
