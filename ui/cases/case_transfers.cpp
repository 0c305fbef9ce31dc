#include "ui/cases/case_transfers.hpp"

#include "core/base/text.hpp"
#include "core/drive/get.hpp"
#include "core/drive/paths.hpp"
#include "core/drive/put.hpp"
#include "ui/cases/clips.hpp"
#include "ui/cases/drive_line.hpp"
#include "ui/cases/scratch.hpp"
#include "ui/wording.hpp"

#include <QDir>
#include <QStandardPaths>

namespace centipede::ui {
namespace {

using Outcome = CaseTransfers::Outcome;

Outcome outcomeOf(const QString& text, QStringList problems) {
    constexpr qsizetype mostShown = 4;
    problems.removeDuplicates();
    QStringList lines = problems.mid(0, mostShown);
    if (problems.size() > mostShown) {
        lines +=
            CaseTransfers::tr("There are %L1 more like these.").arg(problems.size() - mostShown);
    }
    return {(text + u'\n' + lines.join(u'\n')).trimmed(), !problems.empty()};
}

/// Its steps say which file they are for.
Progress progressOfFile(const Progress& whole, const std::string& path, std::size_t at,
                        std::size_t files) {
    const auto onStep = [&whole, name = printable(drive::leafOf(path)), at,
                         files](std::string_view stage, std::size_t done, std::size_t total) {
        std::ignore =
            whole.step(fmt::format("{}: {}", name, stage), at * total + done, files * total);
    };
    return {.onStep = onStep, .stop = whole.stop};
}

Result<Outcome> putAll(drive::Client& client, const std::vector<Path>& locals,
                       const std::string& folder, Priority importance, QStringList problems,
                       const Progress& progress) {
    std::vector<drive::PutOrder> orders;
    for (const Path& local : locals) {
        if (const auto more = drive::ordersToPut(local, drive::insideOf(folder), importance)) {
            std::ranges::copy(*more, std::back_inserter(orders));
        } else {
            problems += sentence(more.error().message);
        }
    }
    std::vector<drive::PutOutcome> done;
    for (std::size_t at = 0; at < orders.size() && !progress.stop.stop_requested(); ++at) {
        const Result<drive::PutOutcome> put = putFile(
            client, orders[at], progressOfFile(progress, orders[at].path, at, orders.size()));
        if (!put) {
            problems +=
                CaseTransfers::tr("%1 was not put. %2")
                    .arg(toQString(printable(orders[at].path, 200)), sentence(put.error().message));
        } else if (done.push_back(*put); !put->warnings.empty() || !put->dedupProblem.empty()) {
            problems += toQString(describe(*put));
        }
    }
    if (done.size() <= 1) {
        const QString text = done.empty() ? QString() : toQString(describe(done.front()));
        return outcomeOf(problems.contains(text) ? QString() : text, problems);
    }
    QString text = CaseTransfers::tr("Put %L1 files in %2.")
                       .arg(done.size())
                       .arg(toQString(printable(folder, 200)));
    if (const auto known = std::ranges::count_if(done, &drive::PutOutcome::deduplicated);
        known > 0) {
        text += CaseTransfers::tr(" %L1 of them took no more room.").arg(known);
    }
    return outcomeOf(text, problems);
}

/// If it is there already, or cannot be, the puts find out.
void makeCase(drive::Client& client, const std::string& path) {
    std::ignore = client.change(drive::requestTo(proto::DriveRequest::MAKE_FOLDER, path));
}

Result<std::string> caseIn(const QVariantMap& form) {
    CENTIPEDE_TRY(std::string path,
                  drive::normalPath(form.value("case").toString().trimmed().toStdString()));
    return path == "/" ? fail(Fault::BadInput, "name the case")
                       : Result<std::string>(std::move(path));
}

Priority importanceIn(const QVariantMap& form) {
    return drive::importanceOf(form.value("importance").toUInt());
}

Result<Outcome> getAll(drive::Client& client, const drive::GetOrder& order, const Path& output,
                       const SiteFolder& site, const Progress& progress) {
    CENTIPEDE_CHECK(site.checkNotOwnFile(output));
    CENTIPEDE_TRY(const auto orders, ordersToGet(client, order, output));
    QStringList problems;
    std::size_t files = 0;
    for (std::size_t at = 0; at < orders.size() && !progress.stop.stop_requested(); ++at) {
        const auto& [each, file] = orders[at];
        const Result<drive::GetOutcome> got = site.checkNotOwnFile(file).and_then([&] {
            return getFile(client, each, file,
                           progressOfFile(progress, each.path, at, orders.size()));
        });
        if (!got) {
            problems += sentence(got.error().message);
            continue;
        }
        ++files;
        for (const std::string& liar : got->liars) {
            problems += CaseTransfers::tr("%1 gave forged data, which was not used.")
                            .arg(toQString(quote(liar)));
        }
    }
    return outcomeOf(
        CaseTransfers::tr("Saved %1 to %2")
            .arg(toQString(countOf(files, "file")), toQString(printable(output.native(), 500))),
        problems);
}

Result<std::vector<Path>> localPathsOf(const QList<QUrl>& files) {
    std::vector<Path> paths;
    for (const QUrl& file : files) {
        if (!file.isLocalFile()) {
            return fail(Fault::BadInput, "only files and folders on this machine can be put");
        }
        paths.emplace_back(file.toLocalFile().toStdString());
    }
    return paths;
}

} // namespace

CaseTransfers::CaseTransfers(DriveUser& user) : user_(user) {
    // What was asked for in one person's name goes on when the console becomes another.
    connect(&user_, &DriveUser::changed, this, [this] {
        line_ = user_.newLine();
        importance_ = 0;
        Q_EMIT changed();
    });
    connect(&user_.session(), &Session::closing, &job_, &Job::cancel);
    connect(&job_, &Job::changed, this, [this] {
        if (!job_.isBusy()) {
            waiting_.clear();
            Q_EMIT ended();
        }
    });
}

QUrl CaseTransfers::suggestFile(const QString& name) {
    const QDir downloads(QStandardPaths::writableLocation(QStandardPaths::DownloadLocation));
    return QUrl::fromLocalFile((downloads.exists() ? downloads : QDir::home()).filePath(name));
}

void CaseTransfers::put(const QList<QUrl>& files, const QString& folder) {
    enqueue([&] -> Result<Batch> {
        CENTIPEDE_TRY(const std::string path, drive::normalPath(folder.toStdString()));
        CENTIPEDE_TRY(const std::vector<Path> locals, localPathsOf(files));
        return errand(line_, user_.session().avoided(),
                      [=, importance = drive::importanceOf(static_cast<std::uint32_t>(
                              importance_))](drive::Client& client, const Progress& progress) {
                          return putAll(client, locals, path, importance, {}, progress);
                      });
    }());
}

void CaseTransfers::addFile(const QUrl& file, const QVariantMap& form) {
    enqueue([&] -> Result<Batch> {
        CENTIPEDE_TRY(const std::string path, caseIn(form));
        CENTIPEDE_TRY(const std::vector<Path> locals, localPathsOf({file}));
        return errand(line_, user_.session().avoided(),
                      [=](drive::Client& client, const Progress& progress) {
                          makeCase(client, path);
                          return putAll(client, locals, path, importanceIn(form), {}, progress);
                      });
    }());
}

void CaseTransfers::addClips(const QList<int>& cameras, const QVariantMap& form) {
    enqueue([&] -> Result<Batch> {
        CENTIPEDE_TRY(const std::string path, caseIn(form));
        CENTIPEDE_TRY(const ClipOrder order, clipOrderIn(user_.session(), cameras, form));
        return errand(
            line_, order.avoid,
            [=](drive::Client& client, const Progress& progress) -> Result<Outcome> {
                CENTIPEDE_TRY(const auto scratch, Scratch::make());
                CENTIPEDE_TRY(const SavedClips clips, saveClips(order, scratch->path(), progress));
                makeCase(client, path);
                return putAll(client, clips.files, path, importanceIn(form), clips.gaps, progress);
            });
    }());
}

void CaseTransfers::get(const QString& path, int version, const QUrl& output, bool folder) {
    enqueue([&] -> Result<Batch> {
        const drive::GetOrder order{path.toStdString(), static_cast<std::uint32_t>(version)};
        Path target = output.toLocalFile().toStdString();
        target = folder ? target / drive::leafOf(order.path) : target;
        if (!line_ || (folder && pathExists(target))) {
            return line_ ? fail(Fault::BadInput, "{} exists already. Choose another place",
                                target.native())
                         : fail(Fault::Unavailable, "no site is running");
        }
        return errand(line_, user_.session().avoided(),
                      [=, site = user_.session().siteFolder()](drive::Client& client,
                                                               const Progress& progress) {
                          return getAll(client, order, target, site, progress);
                      });
    }());
}

void CaseTransfers::enqueue(Result<Batch> batch) {
    if (batch && waiting_.size() >= mostWaiting) {
        batch = fail(Fault::Refused, "{} transfers are waiting already", mostWaiting);
    }
    const QString problem = batch ? QString() : sentence(batch.error().message);
    if (batch) {
        waiting_.push_back(std::move(*batch));
        startNext();
    } else {
        Q_EMIT refused(problem);
    }
    Q_EMIT finished(problem);
}

void CaseTransfers::startNext() {
    if (job_.isBusy() || waiting_.empty()) {
        return;
    }
    const Batch batch = std::move(waiting_.front());
    waiting_.pop_front();
    job_.start(
        tr("Starting"),
        [batch](const Progress& progress) -> Result<Outcome> {
            const Result<Outcome> outcome = batch(progress);
            return outcome ? *outcome : Outcome{sentence(outcome.error().message), true};
        },
        [this](const Outcome& outcome) {
            Q_EMIT user_.session().noticed(outcome.text, outcome.bad);
            startNext();
        });
}

} // namespace centipede::ui
