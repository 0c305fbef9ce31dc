#include "core/net/channel.hpp"

#include "core/proto/wire.pb.h"

#include <limits>

namespace centipede {

Channel::Channel(Strand& strand, std::unique_ptr<Connection> connection, Events events)
    : strand_(strand),
      connection_(std::move(connection)),
      events_(std::make_shared<Events>(std::move(events))),
      lastHeard_(strand.now()),
      watchdog_(strand) {
    connection_->start({.onFrame = [this](const std::string& bytes) { receive(bytes); },
                        .onClosed = [this](const Error& why) { close(why); }});
    watchdog_.start(pingInterval, [this] { watch(); });
}

void Channel::send(const proto::Frame& frame) {
    if (connection_) {
        sentLately_ = true;
        // SerializeAsString would first fill it with zeros.
        std::string bytes;
        const std::size_t size = frame.ByteSizeLong();
        bytes.resize_and_overwrite(size, [&](char* into, std::size_t) {
            frame.SerializeWithCachedSizesToArray(reinterpret_cast<std::uint8_t*>(into));
            return size;
        });
        connection_->send(std::move(bytes));
    }
}

void Channel::receive(const std::string& bytes) {
    lastHeard_ = strand_.now();
    proto::Frame frame;
    if (!frame.ParseFromString(bytes) || frame.body_case() == proto::Frame::BODY_NOT_SET) {
        close({Fault::Corrupt, "the peer sent a malformed message"});
    } else if (!frame.has_ping()) {
        const std::shared_ptr<Events> events = events_;
        events->onMessage(frame);
    }
}

void Channel::watch() {
    if (strand_.now() - lastHeard_ >= silenceLimit) {
        close({Fault::Unavailable, "the peer has gone silent"});
        return;
    }
    if (!sentLately_) {
        proto::Frame frame;
        frame.mutable_ping();
        send(frame);
    }
    sentLately_ = false;
    watchdog_.start(pingInterval, [this] { watch(); });
}

void Channel::close(const Error& why) {
    connection_.reset();
    watchdog_.cancel();
    const std::shared_ptr<Events> events = events_;
    events->onClosed(why);
}

void toMessage(const Endpoint& endpoint, proto::Address& message) {
    message.set_host(endpoint.host);
    message.set_port(endpoint.port);
}

std::optional<Endpoint> fromMessage(const proto::Address& message) {
    constexpr std::size_t maxHostBytes = 255;
    if (message.port() == 0 || message.port() > std::numeric_limits<std::uint16_t>::max() ||
        message.host().size() > maxHostBytes) {
        return std::nullopt;
    }
    return Endpoint{.host = message.host(), .port = static_cast<std::uint16_t>(message.port())};
}

} // namespace centipede
