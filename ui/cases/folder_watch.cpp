#include "ui/cases/folder_watch.hpp"

#include "core/base/text.hpp"
#include "core/drive/paths.hpp"
#include "core/drive/watched_folders.hpp"
#include "ui/cases/drive_line.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

constexpr auto betweenSweeps = 2s;

} // namespace

FolderWatch::FolderWatch(DriveUser& user) : user_(user) {
    timer_.setSingleShot(true);
    timer_.setInterval(betweenSweeps);
    connect(&timer_, &QTimer::timeout, this, &FolderWatch::sweep);
    connect(&user_, &DriveUser::changed, this, [this] {
        line_ = user_.newLine();
        restart();
    });
}

void FolderWatch::restart() {
    worker_.cancel();
    const Result<std::vector<drive::Watched>> watched =
        line_ ? watchedBy(line_->persona) : std::vector<drive::Watched>();
    problem_ = watched ? QString() : sentence(watched.error().message);
    folders_.clear();
    for (const drive::Watched& each : watched.value_or(std::vector<drive::Watched>())) {
        folders_ += QVariantMap{{"folder", toQString(each.folder.native())},
                                {"path", toQString(each.path)},
                                {"importance", toQString(nameOf(each.importance))}};
    }
    folders_.empty() ? timer_.stop() : timer_.start();
    Q_EMIT foldersChanged();
    Q_EMIT changed();
}

void FolderWatch::add(const QUrl& folder, const QString& path, int importance) {
    const drive::Watched watched{folder.toLocalFile().toStdString(), path.trimmed().toStdString(),
                                 drive::importanceOf(static_cast<std::uint32_t>(importance))};
    worker_.cancel();
    // After any sweep has stopped, since that writes the list too.
    worker_.run(quietErrand(line_, {},
                            [watched](const drive::Client& client, const Progress&) {
                                return startWatching(client.persona(), watched);
                            }),
                [this](const Status& added) {
                    restart();
                    Q_EMIT finished(added ? QString() : sentence(added.error().message));
                });
    timer_.stop();
}

void FolderWatch::remove(const QString& folder) {
    worker_.cancel();
    worker_.run(quietErrand(line_, {},
                            [folder](const drive::Client& client, const Progress&) {
                                return stopWatching(client.persona(), folder.toStdString());
                            }),
                [this](const Status& removed) {
                    restart();
                    if (!removed) {
                        Q_EMIT user_.session().noticed(sentence(removed.error().message), true);
                    }
                });
    timer_.stop();
}

void FolderWatch::sweep() {
    worker_.run(quietErrand(line_, user_.session().avoided(),
                            [](drive::Client& client, const Progress& progress) {
                                return sweepWatched(client, betweenSweeps, progress);
                            }),
                [this](const Result<drive::Sweep>& sweep) {
                    problem_ = !sweep                    ? sentence(sweep.error().message)
                               : sweep->problems.empty() ? QString()
                                                         : sentence(sweep->problems.front());
                    if (sweep && !sweep->put.empty()) {
                        Q_EMIT user_.session().noticed(
                            sweep->put.size() == 1
                                ? toQString(describe(sweep->put.front()))
                                : tr("Put %L1 files from watched folders.").arg(sweep->put.size()),
                            false);
                    }
                    Q_EMIT changed();
                    timer_.start();
                });
}

} // namespace centipede::ui
