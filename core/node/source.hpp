// Where a node's packets come from. It runs on the node's strand.
#pragma once

#include "core/base/result.hpp"
#include "core/media/packet.hpp"

#include <functional>

namespace centipede {

/// Destroying it ends its events.
class Source {
public:
    struct Events {
        /// Before the first packet, and whenever the tracks change.
        std::function<void(const Tracks&)> onTracks;
        std::function<void(Packet)> onPacket;
        /// The last event.
        std::function<void(Status)> onEnd;
        /// A source that can wait, as a file can, should wait while this is true.
        std::function<bool()> isCongested;
        /// The stream has failed, and the source is trying again. It goes on with `onTracks` and a
        /// key frame.
        std::function<void(const Error&)> onBreak;
        /// The time by which to date packets. It never steps.
        std::function<WallTime()> now;
    };

    virtual ~Source() = default;
    virtual void start(Events events) = 0;
};

} // namespace centipede
