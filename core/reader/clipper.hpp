// Turns parts and losses, in order, into playable stretches and named gaps. It passes on no packet
// whose key frame is missing, so nothing that it gives can decode wrongly.
#pragma once

#include "core/part/part.hpp"
#include "core/reader/footage.hpp"

namespace centipede {

class Clipper {
public:
    Clipper(TimeRange wanted, FootageSink& sink);

    void beginRun(WallTime start);
    Status add(Part part);
    /// The time up to `until`, and on from there to the next key frame, has no footage.
    void lose(WallTime until, Gap::Kind kind, std::string reason);
    /// Sets where the next loss begins, when it is known that nothing is missing before.
    void skipTo(WallTime time) { cursor_ = std::max(cursor_, time); }
    void endRun(WallTime end);

    /// Leaves the holders for the caller.
    ReadReport finish();

private:
    Status resume(const Part& part, std::size_t& first);
    Status pass(Packet packet);
    void markUpTo(WallTime until, Gap::Kind kind, const std::string& reason);
    void markUnplayableUpTo(WallTime until);

    TimeRange wanted_;
    FootageSink& sink_;
    ReadReport report_;
    /// All time before this is accounted for.
    WallTime cursor_ = earliestTime;
    /// Set while a stretch is open.
    std::optional<Tracks> tracks_;
    std::int64_t keyFramePts_ = 0;
    bool pastLeadingFrames_ = false;
    /// Why no stretch is open.
    Gap cause_;
    /// Packets past the wanted end, kept in case an earlier picture that follows them needs them.
    std::vector<Packet> heldBack_;
};

} // namespace centipede
