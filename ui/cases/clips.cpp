#include "ui/cases/clips.hpp"

#include "core/base/text.hpp"
#include "core/reader/retrieval.hpp"
#include "ui/wording.hpp"

#include <QDateTime>
#include <QTimeZone>

namespace centipede::ui {
namespace {

Path clipPathIn(const Path& folder, const CameraId& camera, WallTime from) {
    QString name = toQString(camera.text()).left(50);
    std::ranges::replace_if(name, [](QChar c) { return !c.isLetterOrNumber(); }, u'-');
    name += QDateTime::fromMSecsSinceEpoch(toMicros(from) / 1000, QTimeZone::UTC)
                .toString(u" yyyy-MM-dd HHmmss'Z'");
    Path path = folder / (name.toStdString() + ".mp4");
    for (int number = 2; pathExists(path); ++number) {
        path = folder / fmt::format("{} ({}).mp4", name.toStdString(), number);
    }
    return path;
}

} // namespace

Result<ClipOrder> clipOrderIn(const Session& session, const QList<int>& cameras,
                              const QVariantMap& form) {
    if (!session.isRunning()) {
        return fail(Fault::Unavailable, "no site is running");
    }
    ClipOrder order{session.access(), session.idsOf(cameras), {}, session.avoided()};
    CENTIPEDE_TRY(order.range.from, parseTyped(form.value("from").toString(), session.now()));
    CENTIPEDE_TRY(order.range.to, parseTyped(form.value("to").toString(), session.now()));
    if (order.cameras.empty() || order.range.to <= order.range.from) {
        return fail(Fault::BadInput, "a clip needs a camera, and must end after it begins");
    }
    return order;
}

Result<SavedClips> saveClips(const ClipOrder& order, const Path& folder, const Progress& progress) {
    SavedClips saved;
    Error whyNone;
    for (std::size_t at = 0; at < order.cameras.size(); ++at) {
        CENTIPEDE_CHECK(progress.step("Fetching the footage", at, order.cameras.size()));
        const ReadRequest request{.camera = order.cameras[at],
                                  .range = order.range,
                                  .avoid = order.avoid,
                                  .purpose = ReadRequest::Purpose::Save};
        const Result<Retrieval> got =
            retrieveToFiles(order.access, request,
                            clipPathIn(folder, request.camera, order.range.from), progress.stop);
        if (!got || got->files.empty()) {
            whyNone = got ? explainEmptyRead(request, got->report) : got.error();
            saved.gaps += sentence(whyNone.message);
            continue;
        }
        std::ranges::copy(got->files, std::back_inserter(saved.files));
        std::ranges::copy(got->audioFiles, std::back_inserter(saved.files));
        if (const std::size_t gaps = got->report.gaps.size(); gaps > 0) {
            saved.gaps +=
                Session::tr("The footage of %1 has %2.")
                    .arg(toQString(quote(request.camera.text())), toQString(countOf(gaps, "gap")));
        }
    }
    return saved.files.empty() ? std::unexpected(whyNone) : Result<SavedClips>(std::move(saved));
}

} // namespace centipede::ui
