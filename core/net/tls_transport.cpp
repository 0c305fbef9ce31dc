#include "core/net/tls_transport.hpp"

#include "core/base/text.hpp"
#include "core/net/tls_context.hpp"

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/read.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>

#include <boost/asio/connect.hpp>
#include <list>

namespace centipede {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;
using Coroutine = asio::awaitable<void>;

constexpr Duration handshakeTimeout = 20s;
/// Strangers who have yet to prove themselves; past this the oldest is dropped.
constexpr std::size_t maxHandshakes = 2048;
constexpr auto awaited = asio::as_tuple(asio::use_awaitable);

void spawn(const asio::any_io_executor& executor, Coroutine coroutine) {
    asio::co_spawn(executor, std::move(coroutine), [](const std::exception_ptr& thrown) {
        if (thrown) {
            std::rethrow_exception(thrown);
        }
    });
}

/// One socket. The coroutines that work on it keep it alive; closing it ends them.
struct Session {
    Session(tcp::socket socket, asio::ssl::context& tls)
        : stream(std::move(socket), tls), deadline(stream.get_executor()) {}

    /// With no word to the owner.
    void abort() {
        closed = true;
        events.reset();
        error_code ignored;
        deadline.cancel(ignored);
        std::ignore = stream.next_layer().close(ignored);
    }

    void close(const Error& why) {
        const std::shared_ptr<Connection::Events> told = events;
        abort();
        if (told) {
            told->onClosed(why);
        }
    }

    void closeFor(const error_code& error) {
        const bool ended = error == asio::error::eof || error == asio::ssl::error::stream_truncated;
        close({Fault::Unavailable, ended ? "the peer closed the connection" : error.message()});
    }

    asio::ssl::stream<tcp::socket> stream;
    asio::steady_timer deadline;
    /// Shared, so that a handler outlives a connection that it destroys.
    std::shared_ptr<Connection::Events> events;
    std::string outgoing;
    std::size_t largestFrame = maxFrameBytes;
    bool open = false;
    bool writing = false;
    bool closed = false;
};

using SessionPointer = std::shared_ptr<Session>;

Coroutine writeFrames(SessionPointer session) {
    while (!session->closed && !session->outgoing.empty()) {
        const std::string batch = std::exchange(session->outgoing, {});
        const auto [error, size] =
            co_await asio::async_write(session->stream, asio::buffer(batch), awaited);
        if (error) {
            session->closeFor(error);
        }
    }
    session->writing = false;
}

void startWriting(const SessionPointer& session) {
    if (session->open && !std::exchange(session->writing, true)) {
        spawn(session->stream.get_executor(), writeFrames(session));
    }
}

Coroutine readFrames(SessionPointer session) {
    while (!session->closed) {
        std::array<std::uint8_t, 4> prefix{};
        auto [error, size] = co_await asio::async_read(
            session->stream, asio::buffer(prefix.data(), prefix.size()), awaited);
        const std::size_t length = loadBigEndian32(prefix);
        if (!error && length > maxFrameBytes) {
            session->close({Fault::Refused, fmt::format("a frame of {} bytes is over the limit of "
                                                        "{} MiB",
                                                        length, maxFrameBytes / mebibyte)});
            break;
        }
        if (!error && length > session->largestFrame) {
            session->close({Fault::Refused, "an applicant sent more than any application needs"});
            break;
        }
        std::string frame(error ? 0 : length, '\0');
        if (!error) {
            std::tie(error, size) = co_await asio::async_read(
                session->stream, asio::buffer(frame.data(), frame.size()), awaited);
        }
        if (error) {
            session->closeFor(error);
        } else if (const auto events = session->events) {
            events->onFrame(std::move(frame));
        }
    }
}

void limitHandshake(const SessionPointer& session) {
    session->deadline.expires_after(handshakeTimeout);
    session->deadline.async_wait([session](const error_code& cancelled) {
        if (!cancelled && !session->open) {
            session->close({Fault::Unavailable, "the peer did not answer in time"});
        }
    });
}

asio::awaitable<Result<Certificate>> shakeHands(SessionPointer session,
                                                asio::ssl::stream_base::handshake_type side) {
    error_code ignored;
    std::ignore = session->stream.next_layer().set_option(tcp::no_delay(true), ignored);
    const auto [error] = co_await session->stream.async_handshake(side, awaited);
    session->deadline.cancel();
    if (error) {
        const bool rejected = error.category() == asio::error::get_ssl_category();
        co_return fail(rejected ? Fault::Refused : Fault::Unavailable,
                       "the TLS handshake failed: {}", error.message());
    }
    co_return peerOf(session->stream.native_handle());
}

void begin(const SessionPointer& session) {
    session->open = true;
    startWriting(session);
    spawn(session->stream.get_executor(), readFrames(session));
}

Coroutine connect(SessionPointer session, Endpoint endpoint, Identity expected) {
    // No event may come from inside the call that dials.
    co_await asio::post(session->stream.get_executor(), asio::use_awaitable);
    error_code error;
    const auto address = asio::ip::make_address(endpoint.host, error);
    std::vector<tcp::endpoint> choices{{address, endpoint.port}};
    if (error) {
        tcp::resolver resolver(session->stream.get_executor());
        const auto [failed, found] =
            co_await resolver.async_resolve(endpoint.host, std::to_string(endpoint.port), awaited);
        error = failed;
        choices.assign(found.begin(), found.end());
    }
    if (!error && !session->closed) {
        error = std::get<0>(
            co_await asio::async_connect(session->stream.next_layer(), choices, awaited));
    }
    if (error || session->closed) {
        session->closeFor(error);
        co_return;
    }
    const auto peer = co_await shakeHands(session, asio::ssl::stream_base::client);
    if (!peer) {
        session->close(peer.error());
    } else if (peer->identity() != expected) {
        session->close(
            {Fault::Refused, fmt::format("{} answered in place of {}", quote(peer->identity().name),
                                         quote(expected.name))});
    } else {
        begin(session);
    }
}

class TlsConnection final : public Connection {
public:
    explicit TlsConnection(SessionPointer session) : session_(std::move(session)) {}
    TlsConnection(const TlsConnection&) = delete;
    TlsConnection& operator=(const TlsConnection&) = delete;
    ~TlsConnection() override { session_->abort(); }

    void start(Events events) override {
        session_->events = std::make_shared<Events>(std::move(events));
    }

    void send(std::string frame) override {
        if (session_->closed) {
            return;
        }
        if (session_->outgoing.size() + frame.size() > maxQueuedBytes) {
            session_->closed = true;
            asio::post(session_->stream.get_executor(), [session = session_] {
                session->close({Fault::Refused, "the peer is not reading what it asked for"});
            });
            return;
        }
        std::array<std::uint8_t, 4> prefix{};
        storeBigEndian32(prefix, static_cast<std::uint32_t>(frame.size()));
        session_->outgoing.append(asText(prefix)).append(frame);
        startWriting(session_);
    }

    [[nodiscard]] std::string peerHost() const override {
        error_code error;
        const asio::ip::address address =
            session_->stream.next_layer().remote_endpoint(error).address();
        if (address.is_v6() && address.to_v6().is_v4_mapped()) {
            return asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6()).to_string();
        }
        return error ? std::string() : address.to_string();
    }

private:
    SessionPointer session_;
};

struct Door {
    tcp::acceptor acceptor;
    std::shared_ptr<asio::ssl::context> tls;
    Listener::Events events;
    std::list<SessionPointer> handshaking;
};

Coroutine admit(std::shared_ptr<Door> door, SessionPointer session) {
    if (door->handshaking.size() >= maxHandshakes) {
        door->handshaking.front()->abort();
        door->handshaking.pop_front();
    }
    door->handshaking.push_back(session);
    limitHandshake(session);
    const auto peer = co_await shakeHands(session, asio::ssl::stream_base::server);
    door->handshaking.remove(session);
    if (!door->acceptor.is_open()) {
        co_return;
    }
    if (!peer) {
        door->events.onRefused(peer.error());
    } else if (!session->closed) {
        if (peer->identity().role == Role::Applicant) {
            session->largestFrame = 64 * kibibyte;
        }
        door->events.onAccepted(std::make_unique<TlsConnection>(session), *peer);
        begin(session);
    }
}

Coroutine acceptAll(std::shared_ptr<Door> door) {
    while (door->acceptor.is_open()) {
        auto [error, socket] = co_await door->acceptor.async_accept(awaited);
        if (!error && door->acceptor.is_open()) {
            spawn(door->acceptor.get_executor(),
                  admit(door, std::make_shared<Session>(std::move(socket), *door->tls)));
        } else if (door->acceptor.is_open()) {
            // Most likely out of descriptors; trying again at once would spin.
            asio::steady_timer pause(door->acceptor.get_executor(), 100ms);
            co_await pause.async_wait(awaited);
        }
    }
}

class TlsListener final : public Listener {
public:
    TlsListener(std::shared_ptr<Door> door, Endpoint endpoint)
        : door_(std::move(door)), endpoint_(std::move(endpoint)) {}
    TlsListener(const TlsListener&) = delete;
    TlsListener& operator=(const TlsListener&) = delete;

    ~TlsListener() override {
        error_code ignored;
        std::ignore = door_->acceptor.close(ignored);
        for (const SessionPointer& session : door_->handshaking) {
            session->abort();
        }
    }

    [[nodiscard]] Endpoint endpoint() const override { return endpoint_; }

private:
    std::shared_ptr<Door> door_;
    Endpoint endpoint_;
};

class TlsTransport final : public Transport {
public:
    TlsTransport(asio::io_context& loop, std::shared_ptr<asio::ssl::context> tls)
        : loop_(loop), tls_(std::move(tls)) {}

    Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                             Listener::Events events) override {
        try {
            auto door = std::make_shared<Door>(
                tcp::acceptor(loop_, {asio::ip::make_address(endpoint.host), endpoint.port}), tls_,
                std::move(events));
            const Endpoint bound{endpoint.host, door->acceptor.local_endpoint().port()};
            spawn(loop_.get_executor(), acceptAll(door));
            return std::make_unique<TlsListener>(door, bound);
        } catch (const boost::system::system_error& error) {
            return fail(Fault::Io, "could not listen on {} port {}: {}", endpoint.host,
                        endpoint.port, error.code().message());
        }
    }

    std::unique_ptr<Connection> dial(const Endpoint& endpoint, const Identity& expected) override {
        auto session = std::make_shared<Session>(tcp::socket(loop_), *tls_);
        limitHandshake(session);
        spawn(loop_.get_executor(), connect(session, endpoint, expected));
        return std::make_unique<TlsConnection>(session);
    }

    Status useCertificate(const Certificate& renewed) override {
        return replaceCertificate(tls_->native_handle(), renewed);
    }

private:
    asio::io_context& loop_;
    std::shared_ptr<asio::ssl::context> tls_;
};

} // namespace

Result<std::unique_ptr<Transport>> makeTlsTransport(asio::io_context& loop,
                                                    const Credentials& credentials) {
    auto tls = std::make_shared<asio::ssl::context>(asio::ssl::context::tls);
    CENTIPEDE_CHECK(configureTls(tls->native_handle(), credentials));
    return std::make_unique<TlsTransport>(loop, std::move(tls));
}

} // namespace centipede
