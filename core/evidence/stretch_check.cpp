#include "core/evidence/stretch_check.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/evidence/frame_match.hpp"
#include "core/media/video_file.hpp"

#include <fstream>

namespace centipede {
namespace {

/// An MP4 has its own time base, and under any frame's length.
constexpr Duration timingTolerance = 4ms;
/// An MP4 leaves out sound from before its first picture.
constexpr Duration soundMargin = 1s;
constexpr std::size_t mostDifferencesTold = 50;

std::pair<const char*, const char*> wordsFor(FrameDifference::Kind kind) {
    constexpr std::array<std::pair<const char*, const char*>, 4> words{
        {{"changed", "changed"},
         {"dropped", "missing"},
         {"added", "put in"},
         {"reordered", "out of order"}}};
    return words.at(std::to_underlying(kind));
}

} // namespace

void TrackMarks::add(const Packet& packet) {
    digests.push_back(digester.digest(packet.data));
    shown.push_back(toDuration(packet.pts, track));
    captured.push_back(packet.captured);
    hidden.push_back(packet.hidden);
    if (track.kind == Track::Kind::Audio) {
        whole.add(asBytes(packet.data));
        bytes += packet.data.size();
    }
}

Status StretchCheck::beginStretch(const Tracks& tracks) {
    checkStretch();
    for (const Track& track : tracks) {
        signed_.emplace_back(track);
    }
    return {};
}

Status StretchCheck::write(Packet packet) {
    signed_.at(packet.track).add(packet);
    return {};
}

void StretchCheck::finish() {
    checkStretch();
    for (; stretches_ < videos_.size(); ++stretches_) {
        findings_.push_back(
            {"video", videos_[stretches_], "nothing that the camera signed backs it"});
    }
}

void StretchCheck::checkStretch() {
    if (signed_.empty()) {
        return;
    }
    const WallTime start = signed_.front().captured.front();
    if (stretches_ >= videos_.size()) {
        findings_.push_back({.kind = "dropped",
                             .text = "no file has the signed footage from " + formatTime(start),
                             .time = start});
    } else if (const Status compared = compareWith(videos_[stretches_]); !compared) {
        findings_.push_back({.kind = "video",
                             .file = videos_[stretches_],
                             .text = compared.error().message,
                             .time = start});
    }
    ++stretches_;
    signed_.clear();
}

Status StretchCheck::compareWith(const std::string& name) {
    CENTIPEDE_TRY(VideoFile file, VideoFile::open(folder_ / name));
    std::vector<TrackMarks> found;
    for (const Track& track : file.tracks()) {
        found.emplace_back(track);
    }
    // A file that breaks off is compared as far as it goes.
    auto packet = file.next();
    for (; packet && *packet; packet = file.next()) {
        found[(*packet)->track].add(**packet);
    }
    comparePictures(name, found.front());
    compareSound(name, found.size() > 1 ? &found[1] : nullptr);
    CENTIPEDE_CHECK(packet);
    const TrackMarks& own = signed_.front();
    if (found.front().track.codec != own.track.codec ||
        found.front().track.rotation != own.track.rotation ||
        !std::ranges::includes(own.digester.parameterSets(),
                               found.front().digester.parameterSets())) {
        return fail(Fault::Corrupt, "its decoder's set-up is not the one that the camera signed");
    }
    return file.trackCountInFile() > found.size()
               ? fail(Fault::Corrupt, "it has a track that the camera did not sign")
               : Status();
}

void StretchCheck::noteFrames(const std::string& kind, const std::string& name, std::size_t first,
                              std::size_t count, std::string_view what) {
    const TrackMarks& own = signed_.front();
    const WallTime time = own.captured[std::min(first, own.captured.size() - 1)];
    const std::string frames = count == 1
                                   ? fmt::format("frame {} is", first + 1)
                                   : fmt::format("frames {} to {} are", first + 1, first + count);
    findings_.push_back(
        {.kind = kind,
         .file = name,
         .text = fmt::format("{}, {:.2f} s into the video, at {}",
                             kind == "added" ? fmt::format("{} put in before frame {}",
                                                           countOf(count, "frame"), first + 1)
                                             : fmt::format("{} {}", frames, what),
                             toSeconds(time - own.captured.front()), formatTime(time)),
         .frame = first + 1,
         .time = time});
}

void StretchCheck::comparePictures(const std::string& name, const TrackMarks& found) {
    const TrackMarks& own = signed_.front();
    const FrameMatch match = matchFrames(own.digests, found.digests);
    const std::size_t told = std::min(match.differences.size(), mostDifferencesTold);
    for (const FrameDifference& difference : std::span(match.differences).first(told)) {
        const auto [kind, what] = wordsFor(difference.kind);
        noteFrames(kind, name, difference.first, difference.count, what);
    }
    if (told < match.differences.size()) {
        findings_.push_back(
            {"video", name,
             fmt::format("it differs in {} more places", match.differences.size() - told)});
    }
    if (!match.differences.empty()) {
        return;
    }
    // Times alone can hide a frame, or show two in each other's place.
    for (std::size_t frame = 0; frame < own.digests.size(); ++frame) {
        const bool hidden = found.hidden[frame] && !own.hidden[frame];
        const Duration shift =
            (found.shown[frame] - found.shown.front()) - (own.shown[frame] - own.shown.front());
        if (hidden || std::chrono::abs(shift) > timingTolerance) {
            noteFrames(hidden ? "dropped" : "retimed", name, frame, 1,
                       hidden ? "the first that is hidden" : "the first shown at the wrong time");
            return;
        }
    }
}

void StretchCheck::compareSound(const std::string& name, const TrackMarks* found) {
    const bool hasWav = pathExists(folder_ / (name + ".wav"));
    if (hasWav && found == nullptr && signed_.size() > 1) {
        compareWav(name + ".wav");
        return;
    }
    if (hasWav) {
        findings_.push_back({"sound", name + ".wav", "it is sound that the camera did not sign"});
    }
    if (signed_.size() < 2 || signed_[1].digests.empty()) {
        if (found != nullptr && !found->digests.empty()) {
            findings_.push_back({"sound", name, "it has sound that the camera did not sign"});
        }
        return;
    }
    const TrackMarks& own = signed_[1];
    const FrameMatch match =
        matchFrames(own.digests, found != nullptr ? found->digests : std::span<const Hash>());
    for (const FrameDifference& difference : match.differences) {
        const auto timeOf = [&](std::size_t at) {
            return own.captured[std::min(at, own.captured.size() - 1)];
        };
        const bool leading =
            difference.kind == FrameDifference::Kind::Dropped && difference.first == 0 &&
            timeOf(difference.count) - signed_.front().captured.front() < soundMargin;
        if (!leading) {
            findings_.push_back(
                {.kind = "sound",
                 .file = name,
                 .text = fmt::format("sound is {} at {}", wordsFor(difference.kind).second,
                                     formatTime(timeOf(difference.first))),
                 .time = timeOf(difference.first)});
            return;
        }
    }
}

void StretchCheck::compareWav(const std::string& name) {
    std::ifstream file;
    if (std::error_code ignored; std::filesystem::is_regular_file(folder_ / name, ignored)) {
        file.open(folder_ / name, std::ios::binary);
    }
    // Past the RIFF header, and then from chunk to chunk.
    std::string piece(8, '\0');
    std::uint64_t size = 0;
    bool sameFormat = false;
    for (file.ignore(12); file.read(piece.data(), 8);
         file.ignore(static_cast<std::streamsize>(size + size % 2))) {
        size = std::byteswap(loadBigEndian32(asBytes(piece).subspan(4)));
        if (piece.starts_with("data")) {
            break;
        }
        if (std::string format(8, '\0');
            piece.starts_with("fmt ") && size >= 8 && file.read(format.data(), 8)) {
            size -= 8;
            const Track& track = signed_[1].track;
            sameFormat = std::cmp_equal(std::byteswap(loadBigEndian32(asBytes(format))) >> 16U,
                                        track.channels) &&
                         std::cmp_equal(std::byteswap(loadBigEndian32(asBytes(format).subspan(4))),
                                        track.sampleRate);
        }
    }
    Hasher found;
    for (std::uint64_t left = size; left > 0 && file; left -= piece.size()) {
        piece.resize(static_cast<std::size_t>(std::min<std::uint64_t>(left, mebibyte)));
        file.read(piece.data(), std::ssize(piece));
        found.add(asBytes(piece));
    }
    if (!file || !sameFormat || size != signed_[1].bytes ||
        found.finish() != signed_[1].whole.finish()) {
        findings_.push_back({"sound", name, "it is not the sound that the camera signed"});
    }
}

} // namespace centipede
