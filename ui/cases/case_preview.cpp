#include "ui/cases/case_preview.hpp"

#include "core/drive/get.hpp"
#include "core/drive/paths.hpp"
#include "core/media/clip_player.hpp"
#include "ui/cases/drive_line.hpp"
#include "ui/cases/glance.hpp"
#include "ui/cases/scratch.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {
namespace {

struct FetchedCopy {
    std::shared_ptr<Scratch> scratch;
    Path file;
    Glance glance;
};

Result<FetchedCopy> fetchCopy(drive::Client& client, const drive::GetOrder& order,
                              const Progress& progress) {
    CENTIPEDE_TRY(const std::string path, drive::normalPath(order.path));
    CENTIPEDE_TRY(const auto scratch, Scratch::make());
    const Path file = scratch->path() / drive::leafOf(path);
    CENTIPEDE_CHECK(getFile(client, order, file, progress));
    return FetchedCopy{scratch, file, glanceAt(file)};
}

} // namespace

CasePreview::CasePreview(DriveUser& user) : user_(user) {
    ticker_.setInterval(15ms);
    connect(&ticker_, &QTimer::timeout, this, &CasePreview::tick);
    connect(&user_.session(), &Session::closing, this, [this] { handedOut_.clear(); });
    connect(&user_, &DriveUser::changed, this, [this] {
        line_ = user_.newLine();
        show({}, 0, 0);
    });
}

void CasePreview::show(const QString& path, int version, double bytes) {
    if (path == path_ && version == version_) {
        return;
    }
    job_.cancel();
    decoder_.cancel();
    ticker_.stop();
    path_ = path;
    version_ = version;
    kind_ = path.isEmpty() ? Kind::None : Kind::Large;
    text_.clear();
    file_.clear();
    image_ = {};
    scratch_.reset();
    clip_.reset();
    decoding_ = false;
    wanted_ = shown_ = 0;
    if (!path.isEmpty() && bytes <= mostBytesUnasked) {
        fetch();
    }
    Q_EMIT frameChanged();
    Q_EMIT changed();
}

void CasePreview::fetch() {
    const drive::GetOrder order{path_.toStdString(), static_cast<std::uint32_t>(version_), true};
    job_.start(tr("Fetching"),
               errand(line_, user_.session().avoided(),
                      [order](drive::Client& client, const Progress& progress) {
                          return fetchCopy(client, order, progress);
                      }),
               [this](const FetchedCopy& copy) {
                   scratch_ = copy.scratch;
                   file_ = QUrl::fromLocalFile(toQString(copy.file.native()));
                   kind_ = copy.glance.kind;
                   text_ = copy.glance.text;
                   image_ = copy.glance.image;
                   clip_ = copy.glance.clip;
                   Q_EMIT frameChanged();
                   Q_EMIT changed();
               });
}

void CasePreview::handOut() {
    if (!scratch_ || !handedOut_.insert(scratch_).second) {
        return;
    }
    proto::DriveRequest request = drive::requestTo(proto::DriveRequest::OPEN, path_.toStdString());
    request.set_version(static_cast<std::uint32_t>(version_));
    notary_.run(
        quietErrand(
            user_.newLine(), {},
            [request](drive::Client& client, const Progress&) { return client.ask(request); }),
        [this](const Result<proto::DriveReply>& reply) {
            if (!reply) {
                Q_EMIT user_.session().noticed(tr("The audit trail has that only as viewed. %1")
                                                   .arg(sentence(reply.error().message)),
                                               true);
            }
        });
}

int CasePreview::frameCount() const {
    return clip_ ? static_cast<int>(clip_->frameTimes().size()) : 0;
}

void CasePreview::toggle() {
    if (isPlaying()) {
        ticker_.stop();
    } else if (clip_) {
        playedFrom_ =
            clip_
                ->frameTimes()[static_cast<std::size_t>(wanted_ == frameCount() - 1 ? 0 : wanted_)];
        playedFor_.start();
        ticker_.start();
    }
    Q_EMIT changed();
}

void CasePreview::seek(int frame) {
    if (clip_) {
        ticker_.stop();
        decode(std::clamp(frame, 0, frameCount() - 1));
        Q_EMIT changed();
    }
}

void CasePreview::tick() {
    const std::vector<WallTime>& times = clip_->frameTimes();
    const WallTime now = playedFrom_ + std::chrono::milliseconds(playedFor_.elapsed());
    decode(static_cast<int>(std::ranges::upper_bound(times, now) - times.begin()) - 1);
    if (wanted_ == frameCount() - 1) {
        toggle();
    }
}

/// If decoding falls behind, frames are skipped.
void CasePreview::decode(int frame) {
    wanted_ = frame;
    if (decoding_ || frame == shown_) {
        return;
    }
    decoding_ = true;
    decoder_.run(
        [clip = clip_, frame](const std::stop_token&) {
            return clip->frame(static_cast<std::size_t>(frame)).transform(toImage);
        },
        [this, frame](const Result<QImage>& image) {
            decoding_ = false;
            image_ = image.value_or(image_);
            shown_ = frame;
            Q_EMIT frameChanged();
            decode(wanted_);
        });
}

} // namespace centipede::ui
