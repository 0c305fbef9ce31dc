// Exports of evidence, which run one after another. GUI thread.
#pragma once

#include "ui/base_maps.hpp"
#include "ui/clerk.hpp"
#include "ui/wording.hpp"

namespace centipede {
struct Export;
struct ExportOrder;
} // namespace centipede

namespace centipede::ui {

class QueuedExport : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The queue makes it")
    Q_PROPERTY(QString title MEMBER title CONSTANT)
    Q_PROPERTY(QUrl folder MEMBER folder CONSTANT)
    Q_PROPERTY(QString path READ path CONSTANT)
    Q_PROPERTY(State state MEMBER state NOTIFY changed)
    /// Its stage, or what came of it.
    Q_PROPERTY(QString text MEMBER text NOTIFY changed)
    Q_PROPERTY(double progress MEMBER progress NOTIFY changed)

public:
    enum class State : quint8 { Waiting, Running, Done, DoneWithGaps, Failed, Cancelled };
    Q_ENUM(State)

    using QObject::QObject;

    Q_INVOKABLE void cancel();
    [[nodiscard]] QString path() const { return folder.toLocalFile(); }
    [[nodiscard]] bool isOver() const { return state > State::Running; }

    QString title;
    QUrl folder;
    State state = State::Waiting;
    QString text;
    double progress = 0;
    std::stop_source stop;

Q_SIGNALS:
    void changed();
};

class ExportQueue : public Clerk {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// The newest first.
    Q_PROPERTY(QVariantList exports READ exportsForQml NOTIFY listChanged)
    Q_PROPERTY(int unfinished READ unfinished NOTIFY changed)

public:
    static constexpr int mostUnfinished = 50;

    ExportQueue(Session& session, const BaseMaps& baseMaps);
    ExportQueue(const ExportQueue&) = delete;
    ExportQueue& operator=(const ExportQueue&) = delete;
    ~ExportQueue() override;

    /// The form has from, to, reason and folder.
    Q_INVOKABLE void add(const QList<int>& cameras, const QVariantMap& form);
    /// A new folder within that one, or else beside the last export.
    Q_INVOKABLE [[nodiscard]] QString suggestFolder(const QUrl& within = {}) const;

    [[nodiscard]] QList<QueuedExport*> exports() const { return exports_; }
    [[nodiscard]] QVariantList exportsForQml() const { return listForQml(exports_); }
    [[nodiscard]] int unfinished() const;

Q_SIGNALS:
    void listChanged();
    void changed();

private:
    [[nodiscard]] Result<ExportOrder> orderIn(const QList<int>& cameras,
                                              const QVariantMap& form) const;
    [[nodiscard]] bool isTaken(const QString& folder) const;
    void start(QueuedExport& entry, const ExportOrder& order);
    void finish(QueuedExport& entry, const Result<Export>& made);
    void cancelAll();

    Session& session_;
    const BaseMaps& baseMaps_;
    /// It is their parent.
    QList<QueuedExport*> exports_;
    Worker worker_;
};

} // namespace centipede::ui
