// Authenticated, ordered frames between members of a site. A transport, and all that it makes,
// belongs to one strand. Events come from the strand, never from inside a call.
#pragma once

#include "core/base/result.hpp"
#include "core/crypto/certificate.hpp"

#include <functional>
#include <memory>
#include <string>

namespace centipede {

inline constexpr std::size_t maxFrameBytes = 16 * mebibyte;
/// A peer that lets this much go unread is cut off.
inline constexpr std::size_t maxQueuedBytes = 64 * mebibyte;

struct Endpoint {
    /// A numeric address or, for dialling, a name.
    std::string host;
    std::uint16_t port = 0;

    auto operator<=>(const Endpoint&) const = default;
};

/// "HOST:PORT", or "[HOST]:PORT" for IPv6.
std::string formatEndpoint(const Endpoint& endpoint);
/// The port may be left out.
Result<Endpoint> parseEndpoint(std::string_view text, std::uint16_t usualPort);

/// TCP's segments of data, since the connection began.
struct SegmentCounts {
    /// With those that were sent again.
    std::uint32_t sent = 0;
    std::uint32_t resent = 0;
};

/// Destroying it closes it at once, and ends its events. That is safe from inside one.
class Connection {
public:
    struct Events {
        std::function<void(std::string frame)> onFrame;
        /// The last event. Refused and Corrupt mean that the peer broke the rules.
        std::function<void(const Error& why)> onClosed;
    };

    virtual ~Connection() = default;

    /// Call once, before returning to the strand.
    virtual void start(Events events) = 0;
    /// Frames sent before the peer has proved itself wait until it has.
    virtual void send(std::string frame) = 0;
    /// Where an accepted connection comes from, if that is known.
    [[nodiscard]] virtual std::string peerHost() const { return {}; }
    [[nodiscard]] virtual SegmentCounts segments() const { return {}; }
};

/// Destroying it stops the listening.
class Listener {
public:
    struct Events {
        std::function<void(std::unique_ptr<Connection>, const Certificate& peer)> onAccepted;
        std::function<void(const Error& why)> onRefused;
    };

    virtual ~Listener() = default;
    [[nodiscard]] virtual Endpoint endpoint() const = 0;
};

class Transport {
public:
    virtual ~Transport() = default;

    /// Port zero takes any free port.
    virtual Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                                     Listener::Events events) = 0;
    /// The connection closes unless the peer proves to be `expected`.
    virtual std::unique_ptr<Connection> dial(const Endpoint& endpoint,
                                             const Identity& expected) = 0;
    /// For the same key. Connections from now on show it.
    virtual Status useCertificate(const Certificate& /*renewed*/) { return {}; }
};

} // namespace centipede
