// Times the round trip to other nodes, one after another. Owned by one strand.
#pragma once

#include "core/base/ids.hpp"
#include "core/net/requester.hpp"

#include <map>

namespace centipede {

/// How many other nodes one is asked to time at once.
inline constexpr std::size_t mostSounded = 32;

class Sounder {
public:
    using Trips = std::map<CameraId, Duration>;

    /// `onDone` has the shortest of several trips to each node that answered.
    Sounder(Strand& strand, Transport& transport, std::function<void(Trips)> onDone);

    /// After any that are waiting. Past twice `mostSounded`, they are left out.
    void add(const CameraId& node, const Endpoint& address);

private:
    void soundNext();
    void probe(int left);
    void finish();

    Strand& strand_;
    Transport& transport_;
    std::function<void(Trips)> onDone_;
    std::deque<std::pair<CameraId, Endpoint>> waiting_;
    Trips trips_;
    std::unique_ptr<Requester> requester_;
    Timer timer_;
};

} // namespace centipede
