// The site's audit trail, newest first, checked as it is read. GUI thread.
#pragma once

#include "core/live/audit.hpp"
#include "ui/job.hpp"
#include "ui/session.hpp"

#include <QAbstractListModel>

namespace centipede::ui {

class AuditLog : public QAbstractListModel {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::Job* job READ job CONSTANT)
    /// While no one can see it, it is not read.
    Q_PROPERTY(bool watched MEMBER watched_ NOTIFY wishChanged)
    Q_PROPERTY(QString search MEMBER search_ NOTIFY wishChanged)
    Q_PROPERTY(bool broken READ isBroken NOTIFY changed)
    /// Empty until it has been read.
    Q_PROPERTY(QString verdict MEMBER verdict_ NOTIFY changed)

public:
    enum Role : std::uint16_t {
        NumberRole = Qt::UserRole,
        TimeRole,
        WhoRole,
        ActionRole,
        TextRole
    };
    /// The command line reads them all.
    static constexpr std::size_t mostKept = 200'000;

    explicit AuditLog(Session& session);

    Q_INVOKABLE void read();
    /// The entries that the search finds, as CSV.
    Q_INVOKABLE void save(const QUrl& file);

    Job* job() { return &job_; }
    [[nodiscard]] bool isBroken() const { return !reading_.findings.empty(); }
    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QHash<int, QByteArray> roleNames() const override;

Q_SIGNALS:
    void wishChanged();
    void changed();

private:
    void follow();
    void adopt(AuditReading reading, std::vector<AuditLine> lines);
    [[nodiscard]] bool matches(const AuditLine& line) const;
    void filter();

    Session& session_;
    bool watched_ = false;
    QString search_;
    AuditReading reading_;
    /// The length that the coordinator had given when it was last read.
    std::optional<std::uint64_t> askedAt_;
    /// Both are oldest first.
    std::vector<AuditLine> lines_;
    std::vector<std::size_t> found_;
    QString verdict_;
    Job job_;
};

} // namespace centipede::ui
