#include "ui/evidence/audit_log.hpp"

#include "core/base/text.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

#include <deque>

namespace centipede::ui {

AuditLog::AuditLog(Session& session) : session_(session) {
    connect(&session_, &Session::viewChanged, this, &AuditLog::follow);
    connect(&session_, &Session::siteChanged, this, [this] {
        job_.cancel();
        reading_ = {};
        askedAt_.reset();
        beginResetModel();
        lines_.clear();
        found_.clear();
        endResetModel();
        verdict_.clear();
        Q_EMIT changed();
    });
    connect(this, &AuditLog::wishChanged, this, [this] {
        filter();
        follow();
    });
}

void AuditLog::follow() {
    if (watched_ && session_.view().desk && !job_.isBusy() &&
        askedAt_ != session_.view().desk->overview.audit_length()) {
        read();
    }
}

void AuditLog::read() {
    if (!session_.view().desk) {
        return;
    }
    askedAt_ = session_.view().desk->overview.audit_length();
    using Read = std::pair<AuditReading, std::vector<AuditLine>>;
    job_.start(
        tr("Reading the trail"),
        [access = session_.access(), before = reading_](const Progress& progress) -> Result<Read> {
            AuditReading reading = before;
            std::deque<AuditLine> lines;
            const auto keep = [&](AuditLine line) {
                lines.push_back(std::move(line));
                if (lines.size() > mostKept) {
                    lines.pop_front();
                }
            };
            CENTIPEDE_CHECK(readAudit(access, reading, keep, progress));
            return Read(std::move(reading), {lines.begin(), lines.end()});
        },
        [this](Read read) { adopt(std::move(read.first), std::move(read.second)); });
}

void AuditLog::adopt(AuditReading reading, std::vector<AuditLine> lines) {
    reading_ = std::move(reading);
    std::vector<std::size_t> fresh;
    for (AuditLine& line : lines) {
        if (matches(line)) {
            fresh.push_back(lines_.size());
        }
        lines_.push_back(std::move(line));
    }
    if (!fresh.empty()) {
        beginInsertRows({}, 0, static_cast<int>(fresh.size()) - 1);
        found_.insert(found_.end(), fresh.begin(), fresh.end());
        endInsertRows();
    }
    if (isBroken()) {
        verdict_ = tr("The trail has been altered: %1.")
                       .arg(toQString(printable(reading_.findings.front(), 500)));
    } else if (reading_.length == 0) {
        verdict_ = tr("The trail is empty.");
    } else {
        verdict_ = tr("Unaltered up to entry %L1, whose hash begins %2.")
                       .arg(reading_.length)
                       .arg(toQString(toHex(reading_.head)).left(16));
    }
    Q_EMIT changed();
}

bool AuditLog::matches(const AuditLine& line) const {
    return search_.trimmed().isEmpty() ||
           toQString(line.who + '\n' + line.action + '\n' + line.text)
               .contains(search_.trimmed(), Qt::CaseInsensitive);
}

void AuditLog::filter() {
    beginResetModel();
    found_.clear();
    for (std::size_t line = 0; line < lines_.size(); ++line) {
        if (matches(lines_[line])) {
            found_.push_back(line);
        }
    }
    endResetModel();
}

void AuditLog::save(const QUrl& file) {
    if (!session_.isRunning()) {
        return;
    }
    std::vector<AuditLine> lines;
    for (const std::size_t line : found_) {
        lines.push_back(lines_[line]);
    }
    const Path path = file.toLocalFile().toStdString();
    const Status saved = session_.siteFolder().checkNotOwnFile(path).and_then(
        [&] { return replacePublicFile(path, auditAsCsv(lines)); });
    Q_EMIT session_.noticed(
        saved ? tr("Wrote %1").arg(file.toLocalFile()) : sentence(saved.error().message), !saved);
}

int AuditLog::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(found_.size());
}

QVariant AuditLog::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const AuditLine& line =
        lines_[found_[found_.size() - 1 - static_cast<std::size_t>(index.row())]];
    switch (role) {
    case NumberRole:
        return QString::number(line.number);
    case TimeRole:
        return momentText(line.time);
    case WhoRole:
        return toQString(line.who);
    case ActionRole:
        return toQString(line.action);
    case TextRole:
        return toQString(line.text);
    default:
        return {};
    }
}

QHash<int, QByteArray> AuditLog::roleNames() const {
    return {{NumberRole, "number"},
            {TimeRole, "time"},
            {WhoRole, "who"},
            {ActionRole, "deed"},
            {TextRole, "what"}};
}

} // namespace centipede::ui
