// Sends the coordinator a node's heartbeat and receives its assignments, reconnecting as needed.
// Owned by one strand.
#pragma once

#include "core/net/channel.hpp"
#include "core/node/assignment.hpp"

namespace centipede {

namespace proto {
class Report;
}

inline constexpr Duration heartbeatInterval = 1s;

/// The name in every coordinator's certificate.
inline Identity coordinatorIdentity() {
    return {.role = Role::Coordinator, .name = "coordinator"};
}

class CoordinatorLink {
public:
    struct Events {
        std::function<void(proto::Report&)> fillReport;
        std::function<void(Assignment)> onAssignment;
    };

    CoordinatorLink(Strand& strand, Transport& transport, Endpoint coordinator, Events events);

    /// Reports now, and every interval from now.
    void beat();

private:
    void receive(const proto::Frame& frame);
    void retryLater(const Error& why);

    Strand& strand_;
    Transport& transport_;
    Endpoint coordinator_;
    Events events_;
    Backoff backoff_;
    Timer timer_;
    std::unique_ptr<Channel> channel_;
};

} // namespace centipede
