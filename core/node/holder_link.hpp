// Sends one holder its shards from the spool, and keeps trying until they are acknowledged. New
// parts go ahead of any backlog, which follows newest first, since the last second matters most.
// Owned by one strand.
#pragma once

#include "core/net/channel.hpp"
#include "core/net/link_gauge.hpp"
#include "core/store/spool.hpp"

#include <deque>

namespace centipede {

namespace proto {
class Store;
}

/// With its age, and no ticket.
void toMessage(Shard shard, WallTime now, proto::Store& message);

class HolderLink {
public:
    HolderLink(Strand& strand, Transport& transport, Spool& spool, CameraId holder);

    void setAddress(const Endpoint& address);
    /// While the camera records, a backlog is only trickled, so that it never delays new parts.
    void setRecording(bool recording) { recording_ = recording; }
    /// Call when the spool has more.
    void pump();

    /// Why the holder is not taking shards; empty while it is.
    [[nodiscard]] const std::string& problem() const { return problem_; }
    [[nodiscard]] bool isConnected() const { return channel_ != nullptr; }
    /// Shards that the holder will never take.
    [[nodiscard]] std::size_t rejected() const { return rejected_; }
    /// Since the holder last acknowledged anything, while there was more to send.
    [[nodiscard]] Duration stalledFor() const {
        return strand_.now() - waitingSince_.value_or(strand_.now());
    }
    [[nodiscard]] LinkQuality quality() const { return gauge_.quality(); }

private:
    void receive(const proto::Frame& frame);
    std::optional<Spool::Parcel> nextParcel();
    void acknowledge(std::uint64_t number);
    void timeTripIfDue();
    void disconnect();
    void retryLater(const Error& why);

    Strand& strand_;
    Transport& transport_;
    Spool& spool_;
    CameraId holder_;
    std::optional<Endpoint> address_;
    bool recording_ = false;
    /// This connection has sent every ticket from the one to the other.
    Ticket oldestSent_ = 0;
    Ticket newestSent_ = 0;
    /// Numbers the messages of this connection.
    std::uint64_t sent_ = 0;
    /// Those not yet acknowledged, with their sizes.
    std::deque<std::pair<Ticket, std::size_t>> inFlight_;
    std::size_t inFlightBytes_ = 0;
    std::string problem_;
    std::optional<SteadyTime> waitingSince_;
    std::size_t rejected_ = 0;
    LinkGauge gauge_;
    SteadyTime nextTrip_;
    std::optional<SteadyTime> tripBegan_;
    Backoff backoff_;
    Timer retry_;
    std::unique_ptr<Channel> channel_;
};

} // namespace centipede
