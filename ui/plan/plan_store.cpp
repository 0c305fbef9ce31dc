#include "ui/plan/plan_store.hpp"

#include "core/base/text.hpp"
#include "core/site/plan_file.hpp"
#include "ui/wording.hpp"

#include <QDir>
#include <QSettings>
#include <QStandardPaths>

namespace centipede::ui {
namespace {

constexpr QLatin1StringView recentPlansKey("recentPlans");
constexpr qsizetype mostRecentPlans = 12;

QString asFileName(std::string_view name) {
    QString stem = toQString(name).left(60);
    std::ranges::replace_if(
        stem, [](QChar c) { return !c.isLetterOrNumber() && !c.isMark(); }, u'-');
    return stem.split(u'-', Qt::SkipEmptyParts)
        .join(u'-')
        .prepend(stem.count(u'-') == stem.size() ? "site" : "");
}

} // namespace

PlanStore::PlanStore(Session& session) : session_(session) {
    pause_.setSingleShot(true);
    pause_.setInterval(400ms);
    connect(&pause_, &QTimer::timeout, this, &PlanStore::writeDraft);
}

PlanStore::~PlanStore() {
    writeDraft();
}

Status PlanStore::Content::writeTo(const Path& path) const {
    SiteConfig whole = *config;
    whole.schedule = plan      ? plan->schedule
                     : earlier ? carryOver(*earlier, whole.fleet)
                               : whole.schedule;
    return writePlanFile(path, whole);
}

void PlanStore::begin(const Path& from) {
    const bool isDraft = from.parent_path() == draftFolder();
    earlier_.reset();
    file_ = isDraft ? Path() : from;
    draft_ = isDraft ? from : Path();
    unsaved_ = isDraft;
    if (!from.empty()) {
        remember(from);
    }
    Q_EMIT changed();
}

void PlanStore::keep(std::shared_ptr<const EarlierPlan> earlier) {
    earlier_ = std::move(earlier);
    if (draft_.empty()) {
        const QString stamp = QDateTime::currentDateTime().toString(u"-yyyyMMdd-HHmmss-zzz");
        draft_ = draftFolder() / ((asFileName(session_.config()->name) + stamp).toStdString() +
                                  std::string(planFileSuffix));
    }
    waiting_ = {session_.config(), session_.sharedPlan(), earlier_};
    unsaved_ = true;
    pause_.start();
    Q_EMIT changed();
}

void PlanStore::end() {
    writeDraft();
    begin({});
}

void PlanStore::writeDraft() {
    if (!waiting_) {
        return;
    }
    remember(draft_);
    writer_.run(
        [content = *std::exchange(waiting_, std::nullopt), path = draft_](const std::stop_token&) {
            return makeFolders(path.parent_path()).and_then([&] { return content.writeTo(path); });
        },
        [this](const Status& written) {
            if (!written) {
                Q_EMIT session_.noticed(tr("Your changes are not being kept. %1")
                                            .arg(sentence(written.error().message)),
                                        true);
            }
            Q_EMIT changed();
        });
}

void PlanStore::saveTo(const QUrl& url) {
    writeDraft();
    const Path path = url.toLocalFile().toStdString();
    const Content content{session_.config(), session_.sharedPlan(), earlier_};
    writer_.run(
        [content, path, draft = draft_](const std::stop_token&) {
            return content.writeTo(path).transform([&] {
                std::error_code ignored;
                std::filesystem::remove(draft == path ? Path() : draft, ignored);
            });
        },
        [this, path, content, draft = draft_](const Status& written) {
            if (written) {
                remember(path);
            }
            // Another plan may be open by now.
            if (written && draft == draft_ && session_.phase() == Session::Phase::Planning) {
                file_ = path;
                unsaved_ =
                    content.config != session_.config() || content.plan != session_.sharedPlan();
            }
            Q_EMIT session_.noticed(
                written ? tr("Saved the plan to %1").arg(toQString(printable(path.native(), 500)))
                        : sentence(written.error().message),
                !written);
            Q_EMIT changed();
        });
}

void PlanStore::remember(const Path& path) {
    QStringList paths = QSettings().value(recentPlansKey).toStringList();
    paths.removeAll(toQString(path.native()));
    QSettings().setValue(recentPlansKey,
                         (QStringList{toQString(path.native())} + paths).mid(0, mostRecentPlans));
}

QVariantList PlanStore::recent() const {
    QVariantList entries;
    for (const QString& path : QSettings().value(recentPlansKey).toStringList()) {
        const QFileInfo facts(path);
        const Path native = path.toStdString();
        if (!facts.exists() || native == draft_ || native == file_) {
            continue;
        }
        const QString title = native.parent_path() != draftFolder()
                                  ? path
                                  : tr("%1 (unsaved, %2)")
                                        .arg(facts.completeBaseName().section(u'-', 0, -4),
                                             facts.lastModified().toString(u"d MMM HH:mm"));
        entries.append(QVariantMap{{"path", QUrl::fromLocalFile(path)}, {"title", title}});
    }
    return entries;
}

QUrl PlanStore::file() const {
    return file_.empty() ? QUrl() : QUrl::fromLocalFile(toQString(file_.native()));
}

QString PlanStore::fileName() const {
    return file_.empty() ? suggestFile(toQString(planFileSuffix)).fileName()
                         : toQString(file_.filename().native());
}

QUrl PlanStore::suggestFile(const QString& suffix) const {
    const QDir documents(QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation));
    const QDir folder = file_.empty() ? (documents.exists() ? documents : QDir::home())
                                      : QDir(toQString(file_.parent_path().native()));
    return QUrl::fromLocalFile(folder.filePath(asFileName(session_.config()->name) + suffix));
}

} // namespace centipede::ui
