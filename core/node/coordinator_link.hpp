// Sends the coordinator a node's heartbeat and receives its answers, reconnecting as needed.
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
        /// `first` on each connection.
        std::function<void(proto::Report&, bool first)> fillReport;
        /// An error drops the connection.
        std::function<Status(const proto::Frame&)> onMessage;
    };

    CoordinatorLink(Strand& strand, Transport& transport, Endpoint coordinator, Events events);

    /// Reports now, and every interval from now.
    void beat();
    /// Does nothing while there is no connection.
    void send(const proto::Frame& frame);
    /// So that it shows a renewed certificate.
    void reconnect();

private:
    void receive(const proto::Frame& frame);
    void retryLater(const Error& why);

    Strand& strand_;
    Transport& transport_;
    Endpoint coordinator_;
    Events events_;
    Backoff backoff_;
    bool complained_ = false;
    Timer timer_;
    std::unique_ptr<Channel> channel_;
};

} // namespace centipede
