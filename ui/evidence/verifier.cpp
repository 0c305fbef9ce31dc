#include "ui/evidence/verifier.hpp"

#include "core/base/text.hpp"
#include "core/evidence/verification.hpp"
#include "ui/wording.hpp"

#include <QDateTime>

namespace centipede::ui {
namespace {

constexpr std::size_t mostGapsListed = 10;

/// An export may be checked years later.
QString datedText(WallTime time) {
    return QDateTime::fromMSecsSinceEpoch(toMicros(time) / 1000).toString(u"d MMM yyyy HH:mm:ss t");
}

QVariant describeExported(const ExportedCamera& camera) {
    QStringList gaps;
    for (const Gap& gap :
         std::span(camera.gaps).first(std::min(camera.gaps.size(), mostGapsListed))) {
        gaps += Verifier::tr("Gap from %1 to %2: %3.")
                    .arg(momentText(gap.time.from), momentText(gap.time.to),
                         toQString(printable(gap.reason)));
    }
    if (camera.gaps.size() > mostGapsListed) {
        gaps += Verifier::tr("The custody report lists all %L1 gaps.").arg(camera.gaps.size());
    }
    return QVariantMap{
        {"label", toQString(camera.fullLabel())},
        {"text", camera.captured
                     ? Verifier::tr("%1, from %2 to %3")
                           .arg(toQString(countOf(camera.frames, "frame")),
                                datedText(camera.captured->from), datedText(camera.captured->to))
                     : Verifier::tr("No footage")},
        {"gaps", gaps.join(u'\n')}};
}

} // namespace

void Verifier::verify(const QUrl& folder) {
    folder_ = folder.toLocalFile();
    checked_ = false;
    Q_EMIT changed();
    Q_EMIT started();
    job_.start(
        tr("Checking the export"),
        [path = Path(folder_.toStdString()), expected = expected_.toStdString()](
            const Progress& progress) { return verifyExport(path, expected, progress); },
        [this](const Verification& found) { show(found); });
}

void Verifier::expect(const QString& fingerprint) {
    expected_ = fingerprint.trimmed();
    Q_EMIT changed();
    if (!folder_.isEmpty()) {
        verify(QUrl::fromLocalFile(folder_));
    }
}

void Verifier::show(const Verification& found) {
    const Manifest& manifest = found.manifest;
    checked_ = true;
    fingerprint_ = toQString(manifest.fingerprint);
    findings_.clear();
    facts_.clear();
    cameras_.clear();
    for (const Finding& finding : found.findings) {
        findings_ += toQString(printable(describe(finding), 1000)) + u'.';
    }
    const auto add = [this](const QString& name, const QString& value) {
        if (!value.isEmpty()) {
            facts_.append(QVariantMap{{"name", name}, {"value", value}});
        }
    };
    // With any finding, nothing that the export says of itself can be relied on.
    if (findings_.empty()) {
        add(tr("Site"), toQString(printable(manifest.site)));
        add(tr("Exported by"), toQString(printable(manifest.by)));
        add(tr("Exported at"), datedText(manifest.made));
        add(tr("Asked for, from"),
            manifest.wanted.from > earliestTime ? datedText(manifest.wanted.from) : QString());
        add(tr("Asked for, to"),
            manifest.wanted.to < latestTime ? datedText(manifest.wanted.to) : QString());
        add(tr("Reason"), toQString(printable(manifest.reason, 500)));
        add(tr("Entry in the audit trail"),
            manifest.auditNumber > 0 ? QString::number(manifest.auditNumber) : tr("None"));
        std::ranges::transform(manifest.cameras, std::back_inserter(cameras_), describeExported);
    }
    Q_EMIT changed();
}

} // namespace centipede::ui
