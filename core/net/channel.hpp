// Protobuf messages over a connection, with keep-alives. Owned by one strand; it may be destroyed
// from inside its own events.
#pragma once

#include "core/net/strand.hpp"
#include "core/net/transport.hpp"

#include <optional>

namespace centipede {

namespace proto {
class Address;
class Frame;
} // namespace proto

class Channel {
public:
    static constexpr Duration pingInterval = 5s;
    static constexpr Duration silenceLimit = 20s;

    struct Events {
        std::function<void(proto::Frame& frame)> onMessage;
        /// The last event.
        std::function<void(const Error& why)> onClosed;
    };

    Channel(Strand& strand, std::unique_ptr<Connection> connection, Events events);

    void send(const proto::Frame& frame);
    [[nodiscard]] SegmentCounts segments() const {
        return connection_ ? connection_->segments() : SegmentCounts();
    }

private:
    void receive(const std::string& bytes);
    void watch();
    void close(const Error& why);

    Strand& strand_;
    std::unique_ptr<Connection> connection_;
    std::shared_ptr<Events> events_;
    SteadyTime lastHeard_;
    bool sentLately_ = false;
    Timer watchdog_;
};

void toMessage(const Endpoint& endpoint, proto::Address& message);
std::optional<Endpoint> fromMessage(const proto::Address& message);

} // namespace centipede
