#include "ui/evidence/export_queue.hpp"

#include "core/base/text.hpp"
#include "core/evidence/export.hpp"
#include "ui/wording.hpp"

#include <QDateTime>
#include <QDir>
#include <QSettings>
#include <QStandardPaths>

namespace centipede::ui {
namespace {

constexpr QLatin1StringView exportFolderKey("exportFolder");

QString describeExport(const Export& made) {
    std::size_t frames = 0;
    std::size_t gaps = 0;
    for (const ExportedCamera& camera : made.manifest.cameras) {
        frames += camera.frames;
        gaps += camera.gaps.size();
    }
    QStringList lines{
        gaps == 0
            ? ExportQueue::tr("Exported %1, with no gap.").arg(toQString(countOf(frames, "frame")))
            : ExportQueue::tr("Exported %1. The custody report lists %2.")
                  .arg(toQString(countOf(frames, "frame")), toQString(countOf(gaps, "gap")))};
    for (const std::string& warning :
         std::span(made.warnings).first(std::min<std::size_t>(made.warnings.size(), 5))) {
        lines += sentence(warning);
    }
    return lines.join(u'\n');
}

} // namespace

void QueuedExport::cancel() {
    stop.request_stop();
    // One that is running says so itself, once it has cleared up.
    if (state == State::Waiting) {
        state = State::Cancelled;
        text = tr("Cancelled. Nothing was written.");
        Q_EMIT changed();
    }
}

ExportQueue::ExportQueue(Session& session, const BaseMaps& baseMaps)
    : session_(session), baseMaps_(baseMaps) {
    // The nodes of a site that is closing would look lost, and the export would say so.
    connect(&session_, &Session::closing, this, &ExportQueue::cancelAll);
}

ExportQueue::~ExportQueue() {
    for (QueuedExport* entry : exports_) {
        entry->stop.request_stop();
    }
}

void ExportQueue::cancelAll() {
    std::ranges::for_each(exports_, &QueuedExport::cancel);
}

int ExportQueue::unfinished() const {
    return static_cast<int>(std::ranges::count(exports_, false, &QueuedExport::isOver));
}

bool ExportQueue::isTaken(const QString& folder) const {
    return std::ranges::any_of(exports_, [&](const QueuedExport* entry) {
        return !entry->isOver() && QDir(entry->path()) == QDir(folder);
    });
}

QString ExportQueue::suggestFolder(const QUrl& within) const {
    QDir parent = QDir::home();
    for (const QString& choice :
         {QStandardPaths::writableLocation(QStandardPaths::MoviesLocation),
          QSettings().value(exportFolderKey).toString(), within.toLocalFile()}) {
        parent = !choice.isEmpty() && QDir(choice).exists() ? QDir(choice) : parent;
    }
    const QString stem =
        parent.filePath(QDateTime::currentDateTime().toString(u"'evidence-'yyyyMMdd-HHmm"));
    QString folder = stem;
    for (int number = 2; QFileInfo::exists(folder) || isTaken(folder); ++number) {
        folder = stem + u'-' + QString::number(number);
    }
    return folder;
}

Result<ExportOrder> ExportQueue::orderIn(const QList<int>& cameras, const QVariantMap& form) const {
    if (!session_.isRunning()) {
        return fail(Fault::Unavailable, "no site is running");
    }
    if (unfinished() >= mostUnfinished) {
        return fail(Fault::Refused, "{} exports are waiting already", mostUnfinished);
    }
    ExportOrder order{.cameras = session_.idsOf(cameras),
                      .reason = form.value("reason").toString().trimmed().toStdString(),
                      .avoid = session_.avoided(),
                      .site = session_.config()->name,
                      .fleet = session_.fleet()};
    CENTIPEDE_TRY(order.range.from, parseTyped(form.value("from").toString(), session_.now()));
    CENTIPEDE_TRY(order.range.to, parseTyped(form.value("to").toString(), session_.now()));
    CENTIPEDE_TRY(order.folder, parseFolder(form.value("folder").toString()));
    if (isTaken(toQString(order.folder.native()))) {
        return fail(Fault::BadInput, "another export is going to that folder");
    }
    CENTIPEDE_CHECK(session_.siteFolder().checkNotOwnFile(order.folder));
    CENTIPEDE_CHECK(checkExportOrder(order));
    return order;
}

void ExportQueue::add(const QList<int>& cameras, const QVariantMap& form) {
    const Result<ExportOrder> order = orderIn(cameras, form);
    if (!order) {
        Q_EMIT finished(sentence(order.error().message));
        return;
    }
    auto* entry = new QueuedExport(this);
    const auto first = std::ranges::find(order->fleet, order->cameras.front(), &Camera::id);
    entry->title =
        tr("%1, %2 to %3")
            .arg(toQString(cameras.size() == 1 ? printable(first->label())
                                               : countOf(order->cameras.size(), "camera")),
                 momentText(order->range.from), momentText(order->range.to));
    entry->folder = QUrl::fromLocalFile(toQString(order->folder.native()));
    entry->text = tr("Waiting for its turn");
    QSettings().setValue(exportFolderKey, toQString(order->folder.parent_path().native()));
    connect(entry, &QueuedExport::changed, this, &ExportQueue::changed);
    exports_.prepend(entry);
    start(*entry, *order);
    Q_EMIT listChanged();
    Q_EMIT changed();
    Q_EMIT finished({});
}

void ExportQueue::start(QueuedExport& entry, const ExportOrder& order) {
    worker_.run(
        [this, &entry, order, access = session_.access(), backdrop = baseMaps_.backdrop(),
         stop = entry.stop.get_token()](const std::stop_token&) -> Result<Export> {
            SteadyTime last;
            const auto onStep = [&](std::string_view stage, std::size_t done, std::size_t total) {
                if (steadyTime() - last < 50ms) {
                    return;
                }
                last = steadyTime();
                worker_.post(stop, [&entry, text = toQString(printable(stage)), done, total] {
                    entry.state = QueuedExport::State::Running;
                    entry.text = text + u'…';
                    entry.progress = static_cast<double>(done) /
                                     static_cast<double>(std::max<std::size_t>(total, 1));
                    Q_EMIT entry.changed();
                });
            };
            const Progress progress{.onStep = onStep, .stop = stop};
            CENTIPEDE_CHECK(progress.step("Starting", 0, 1));
            const auto typeset = [&](const Path& file, const report::Document& document) {
                return report::writeDocument(file, document, backdrop);
            };
            return exportEvidence(access, order, typeset, progress);
        },
        [this, &entry](const Result<Export>& made) { finish(entry, made); });
}

void ExportQueue::finish(QueuedExport& entry, const Result<Export>& made) {
    using enum QueuedExport::State;
    if (made) {
        entry.state = made->manifest.hasGaps() || !made->warnings.empty() ? DoneWithGaps : Done;
        entry.text = describeExport(*made);
        Q_EMIT session_.noticed(entry.text + u'\n' + entry.path(), !made->warnings.empty());
    } else if (entry.stop.stop_requested()) {
        entry.state = Cancelled;
        entry.text = tr("Cancelled. Nothing was written.");
    } else {
        entry.state = Failed;
        entry.text = sentence(made.error().message);
        Q_EMIT session_.noticed(tr("The export failed. %1").arg(entry.text), true);
    }
    Q_EMIT entry.changed();
}

} // namespace centipede::ui
