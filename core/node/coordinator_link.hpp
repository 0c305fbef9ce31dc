// Sends the coordinator a node's heartbeat and receives its answers, reconnecting as needed.
// Owned by one strand.
#pragma once

#include "core/net/channel.hpp"
#include "core/net/link_gauge.hpp"
#include "core/node/assignment.hpp"
#include "core/node/leader_search.hpp"

namespace centipede {

namespace proto {
class Report;
}

inline constexpr Duration heartbeatInterval = 1s;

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
    /// Where else the coordinator may be. With any, every report asks for a tick, and a coordinator
    /// that stops giving them is soon left.
    void setStandbys(std::vector<Endpoint> standbys);
    /// Until they are next set.
    void addStandby(const Endpoint& address);

    /// Since its last message, or since this began.
    [[nodiscard]] Duration silence() const { return strand_.now() - heard_; }
    /// A connection of the caller's own.
    [[nodiscard]] std::unique_ptr<Connection> dialAnother() const {
        return dialCoordinator(strand_, transport_, coordinator_, standbys_);
    }
    [[nodiscard]] LinkQuality quality() const { return gauge_.quality(); }

private:
    void receive(const proto::Frame& frame);
    void dial();
    void retryLater(const Error& why);

    Strand& strand_;
    Transport& transport_;
    Endpoint coordinator_;
    std::vector<Endpoint> standbys_;
    Events events_;
    Backoff backoff_;
    bool complained_ = false;
    /// No report is sent meanwhile, since it would be stale when it arrived.
    bool searching_ = false;
    bool reported_ = false;
    /// Of the oldest report that the coordinator has not answered.
    std::optional<SteadyTime> unansweredSince_;
    SteadyTime heard_ = strand_.now();
    LinkGauge gauge_;
    Timer timer_;
    std::unique_ptr<Channel> channel_;
};

} // namespace centipede
