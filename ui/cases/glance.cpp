#include "ui/cases/glance.hpp"

#include "core/media/clip_player.hpp"
#include "core/media/video_file.hpp"
#include "core/reader/retrieval.hpp"
#include "ui/wording.hpp"

#include <QFile>
#include <QImageReader>
#include <QStringDecoder>

namespace centipede::ui {
namespace {

constexpr qint64 mostTextBytes = 20'000;
constexpr int widestPicture = 2048;

bool isControl(char byte) {
    return static_cast<unsigned char>(byte) < ' ' &&
           !std::string_view("\t\n\f\r\x1b").contains(byte);
}

/// Of a long one, the start.
Result<std::shared_ptr<ClipPlayer>> clipIn(const Path& path) {
    CENTIPEDE_TRY(VideoFile file, VideoFile::open(path));
    const Track track = file.tracks().front();
    std::vector<Packet> packets;
    for (std::size_t bytes = 0; bytes < maxClipBytes;) {
        std::optional<Packet> packet = file.next().value_or(std::nullopt);
        if (!packet) {
            break;
        }
        bytes += packet->data.size() + sizeof(Packet);
        if (packet->isVideo() && (packet->key || !packets.empty())) {
            packet->captured = WallTime() + toDuration(packet->pts, track);
            packets.push_back(std::move(*packet));
        }
    }
    if (packets.empty()) {
        return fail(Fault::BadInput, "it has no frames");
    }
    return std::make_shared<ClipPlayer>(track, std::move(packets));
}

/// Only formats of plain pixels, which can name nothing else.
QImage pictureIn(QFile& file) {
    QImageReader reader(&file);
    reader.setAutoTransform(true);
    if (!QByteArrayList{"png", "jpeg", "gif", "bmp", "webp"}.contains(reader.format())) {
        return {};
    }
    const QImage image = reader.read();
    return std::max(image.width(), image.height()) > widestPicture
               ? image.scaled(widestPicture, widestPicture, Qt::KeepAspectRatio,
                              Qt::SmoothTransformation)
               : image;
}

} // namespace

Glance glanceAt(const Path& path) {
    using enum CasePreview::Kind;
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly)) {
        return {};
    }
    const QByteArray start = file.peek(mostTextBytes);
    if (start.startsWith("%PDF-") &&
        toQString(path.native()).endsWith(u".pdf", Qt::CaseInsensitive)) {
        return {.kind = Pdf};
    }
    if (std::ranges::none_of(start, isControl)) {
        QStringDecoder decoder(QStringDecoder::Utf8);
        const QString unicode = decoder.decode(start);
        const QString text = decoder.hasError() ? QString::fromLatin1(start) : unicode;
        return {.kind = Text, .text = file.size() > start.size() ? text + u'…' : text};
    }
    if (QImage image = pictureIn(file); !image.isNull()) {
        return {.kind = Image, .image = std::move(image)};
    }
    const std::shared_ptr<ClipPlayer> clip = clipIn(path).value_or(nullptr);
    const QImage first = clip && !clip->frameTimes().empty()
                             ? clip->frame(0).transform(toImage).value_or(QImage())
                             : QImage();
    return first.isNull() ? Glance() : Glance{.kind = Video, .image = first, .clip = clip};
}

} // namespace centipede::ui
