// Plays a video file's packets as a camera would give them. Runs on its node's strand.
#pragma once

#include "core/media/video_file.hpp"
#include "core/net/strand.hpp"
#include "core/node/source.hpp"

namespace centipede {

enum class Pace : std::uint8_t {
    /// Round and round, each frame leaving when a camera would have seen it.
    RealTime,
    /// One time through, as fast as the holders take it, and dated so that it ends now.
    Once,
};

struct Playing {
    Pace pace = Pace::RealTime;
    /// For Once: its footage is dated no earlier than this.
    WallTime notBefore;
    /// For RealTime: it begins this much later, since real cameras do not cut their parts in step.
    Duration stagger{};
};

class FileSource final : public Source {
public:
    FileSource(Strand& strand, Path path, VideoFile file, const Playing& playing);

    void start(Events events) override;

private:
    void play();
    /// Nothing at the end of the last pass.
    Result<std::optional<Packet>> read();
    Status rewind();

    Strand& strand_;
    Path path_;
    VideoFile file_;
    Playing playing_;
    WallTime began_;
    SteadyTime beganSteady_;
    Events events_;
    /// The media time of the first picture, and the end of the last so far, within the file.
    std::optional<Duration> origin_;
    Duration end_{};
    /// The length of the passes already played.
    Duration played_{};
    std::optional<Packet> ready_;
    Timer timer_;
};

} // namespace centipede
