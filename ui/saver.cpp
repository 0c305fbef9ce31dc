#include "ui/saver.hpp"

#include "core/base/text.hpp"
#include "core/reader/retrieval.hpp"
#include "ui/wording.hpp"

#include <QDir>
#include <QStandardPaths>

namespace centipede::ui {

Saver::Saver(Session& session) : session_(session) {
    connect(&session_, &Session::siteChanged, this, &Saver::cancel);
}

QUrl Saver::suggestFile(int camera) const {
    const auto index = static_cast<std::size_t>(camera);
    if (index >= session_.fleet().size()) {
        return {};
    }
    QString name = toQString(session_.fleet()[index].id.text());
    std::ranges::replace_if(name, [](QChar c) { return !c.isLetterOrNumber(); }, u'-');
    const QDir videos(QStandardPaths::writableLocation(QStandardPaths::MoviesLocation));
    return QUrl::fromLocalFile((videos.exists() ? videos : QDir::home()).filePath(name + ".mp4"));
}

void Saver::save(int camera, const QUrl& file) {
    const auto index = static_cast<std::size_t>(camera);
    if (index >= session_.fleet().size() || busy_ || !session_.isRunning()) {
        return;
    }
    busy_ = true;
    files_.clear();
    Q_EMIT changed();
    const ReadRequest request{.camera = session_.fleet()[index].id};
    worker_.run(
        [access = session_.access(), site = session_.siteFolder(), request,
         path = Path(file.toLocalFile().toStdString())](const std::stop_token& stop) {
            return site.checkNotOwnFile(path).and_then(
                [&] { return retrieveToFiles(access, request, path, stop); });
        },
        [this, request](const Result<Retrieval>& saved) {
            if (!saved || saved->files.empty()) {
                const Error why = saved ? explainEmptyRead(request, saved->report) : saved.error();
                Q_EMIT session_.noticed(sentence(why.message), true);
            } else {
                for (const Path& written : saved->files) {
                    files_.append(toQString(written.native()));
                }
                Q_EMIT session_.noticed(describe(*saved), !saved->report.gaps.empty());
            }
            busy_ = false;
            Q_EMIT changed();
        });
}

QString Saver::describe(const Retrieval& saved) {
    constexpr std::size_t gapsShown = 2;
    const std::vector<Gap>& gaps = saved.report.gaps;
    QStringList lines{tr("Saved %L1 frames to %2")
                          .arg(saved.report.frames)
                          .arg(toQString(printable(saved.files.front().native(), 500)))};
    if (saved.files.size() > 1) {
        lines +=
            tr("The recording has breaks, so it fills %1 numbered files.").arg(saved.files.size());
    }
    for (const Gap& gap : std::span(gaps).first(std::min(gaps.size(), gapsShown))) {
        lines += tr("Nothing from %1 to %2: %3.")
                     .arg(clockText(gap.time.from), clockText(gap.time.to), toQString(gap.reason));
    }
    if (gaps.size() > gapsShown) {
        lines += tr("It has %1 gaps in all.").arg(gaps.size());
    }
    for (const std::string& warning : saved.warnings) {
        lines += sentence(warning);
    }
    return lines.join(u'\n');
}

void Saver::cancel() {
    worker_.cancel();
    busy_ = false;
    Q_EMIT changed();
}

} // namespace centipede::ui
