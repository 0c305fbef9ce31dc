// Keeps a holder's idle connections to other holders for a while. The same few hold many of its
// cameras' shards, and a handshake costs far more than a comparison. Owned by one strand.
#pragma once

#include "core/base/ids.hpp"
#include "core/net/requester.hpp"

#include <map>

namespace centipede {

class LinePool {
public:
    static constexpr std::size_t mostIdle = 48;
    static constexpr Duration idleLimit = 40s;

    struct Line {
        CameraId node;
        Endpoint address;
        std::unique_ptr<Requester> requester;
        /// Empty while it is idle.
        std::function<void()> onLost;
        bool lost = false;
        SteadyTime idleSince;
    };

    LinePool(Strand& strand, Transport& transport)
        : strand_(strand), transport_(transport), sweeper_(strand) {}

    /// One that is idle, or else a new one.
    std::unique_ptr<Line> take(const CameraId& node, const Endpoint& address,
                               std::function<void()> onLost);
    /// It must have no question outstanding.
    void giveBack(std::unique_ptr<Line> line);

private:
    void sweep();

    Strand& strand_;
    Transport& transport_;
    std::map<CameraId, std::unique_ptr<Line>> idle_;
    Timer sweeper_;
};

} // namespace centipede
