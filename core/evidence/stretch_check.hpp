// Compares each stretch of signed footage with the MP4 that claims to be it. One thread at a time.
#pragma once

#include "core/base/files.hpp"
#include "core/evidence/finding.hpp"
#include "core/media/frame_digest.hpp"
#include "core/reader/footage.hpp"

namespace centipede {

/// One track's packets, reduced to what is compared.
struct TrackMarks {
    explicit TrackMarks(const Track& of) : track(of), digester(of) {}

    void add(const Packet& packet);

    Track track;
    FrameDigester digester;
    std::vector<Hash> digests;
    std::vector<Duration> shown;
    std::vector<WallTime> captured;
    std::vector<bool> hidden;
    /// Of audio, whose packets a WAV file runs together.
    Hasher whole;
    std::uint64_t bytes = 0;
};

class StretchCheck final : public FootageSink {
public:
    StretchCheck(Path folder, std::vector<std::string> videos, std::vector<Finding>& findings)
        : folder_(std::move(folder)), videos_(std::move(videos)), findings_(findings) {}

    Status beginStretch(const Tracks& tracks) override;
    Status write(Packet packet) override;
    void finish();

private:
    void checkStretch();
    Status compareWith(const std::string& name);
    void comparePictures(const std::string& name, const TrackMarks& found);
    void compareSound(const std::string& name, const TrackMarks* found);
    void compareWav(const std::string& name);
    void noteFrames(const std::string& kind, const std::string& name, std::size_t first,
                    std::size_t count, std::string_view what);

    Path folder_;
    std::vector<std::string> videos_;
    std::vector<Finding>& findings_;
    std::size_t stretches_ = 0;
    std::vector<TrackMarks> signed_;
};

} // namespace centipede
