#include "core/net/tls_transport.hpp"

#include "core/base/text.hpp"
#include "core/crypto/openssl.hpp"
#include "core/net/segments.hpp"
#include "core/net/tls_context.hpp"
#include "core/net/tls_session.hpp"

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/connect.hpp>
#include <boost/asio/use_awaitable.hpp>

#include <list>

namespace centipede {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;
using Coroutine = asio::awaitable<void>;
using SessionPointer = std::shared_ptr<TlsSession>;
using TlsContext = std::shared_ptr<SSL_CTX>;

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

Coroutine connect(SessionPointer session, Endpoint endpoint, Identity expected) {
    // No event may come from inside the call that dials.
    co_await asio::post(session->socket().get_executor(), asio::use_awaitable);
    error_code error;
    const auto address = asio::ip::make_address(endpoint.host, error);
    std::vector<tcp::endpoint> choices{{address, endpoint.port}};
    if (error) {
        tcp::resolver resolver(session->socket().get_executor());
        const auto [failed, found] =
            co_await resolver.async_resolve(endpoint.host, std::to_string(endpoint.port), awaited);
        error = failed;
        choices.assign(found.begin(), found.end());
    }
    if (!error && !session->isClosed()) {
        error = std::get<0>(co_await asio::async_connect(session->socket(), choices, awaited));
    }
    if (error || session->isClosed()) {
        session->closeFor(error);
        co_return;
    }
    session->begin([expected](const Certificate& peer) {
        return peer.identity() == expected
                   ? Status()
                   : fail(Fault::Refused, "{} answered in place of {}", quote(peer.identity().name),
                          quote(expected.name));
    });
}

class TlsConnection final : public Connection {
public:
    explicit TlsConnection(SessionPointer session) : session_(std::move(session)) {}
    TlsConnection(const TlsConnection&) = delete;
    TlsConnection& operator=(const TlsConnection&) = delete;
    ~TlsConnection() override { session_->abort(); }

    void start(Events events) override { session_->setEvents(std::move(events)); }
    void send(std::string frame) override { session_->send(std::move(frame)); }

    [[nodiscard]] SegmentCounts segments() const override {
        return segmentsOf(session_->socket().native_handle());
    }

    [[nodiscard]] std::string peerHost() const override {
        error_code error;
        const asio::ip::address address = session_->socket().remote_endpoint(error).address();
        if (address.is_v6() && address.to_v6().is_v4_mapped()) {
            return asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6()).to_string();
        }
        return error ? std::string() : address.to_string();
    }

private:
    SessionPointer session_;
};

struct Door {
    asio::basic_socket_acceptor<tcp, TlsSession::Executor> acceptor;
    TlsContext tls;
    Listener::Events events;
    std::list<SessionPointer> handshaking;
};

void admit(const std::shared_ptr<Door>& door, const SessionPointer& session) {
    if (door->handshaking.size() >= maxHandshakes) {
        door->handshaking.front()->abort();
        door->handshaking.pop_front();
    }
    const auto place = door->handshaking.insert(door->handshaking.end(), session);
    session->setEvents({.onFrame = [](const std::string&) {},
                        .onClosed =
                            [door, place](const Error& why) {
                                door->handshaking.erase(place);
                                door->events.onRefused(why);
                            }});
    session->limitHandshake();
    session->begin([door, place](const Certificate& peer) {
        const SessionPointer proved = std::move(*place);
        door->handshaking.erase(place);
        proved->setEvents({.onFrame = [](const std::string&) {}, .onClosed = [](const Error&) {}});
        if (peer.identity().role == Role::Applicant) {
            proved->setLargestFrame(64 * kibibyte);
        }
        door->events.onAccepted(std::make_unique<TlsConnection>(proved), peer);
        return Status();
    });
}

Coroutine acceptAll(std::shared_ptr<Door> door) {
    while (door->acceptor.is_open()) {
        auto [error, socket] = co_await door->acceptor.async_accept(awaited);
        if (!error && door->acceptor.is_open()) {
            admit(door, std::make_shared<TlsSession>(std::move(socket), door->tls.get(),
                                                     TlsStream::Side::Answering));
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
    TlsTransport(asio::io_context& loop, TlsContext tls) : loop_(loop), tls_(std::move(tls)) {}

    Result<std::unique_ptr<Listener>> listen(const Endpoint& endpoint,
                                             Listener::Events events) override {
        try {
            auto door = std::make_shared<Door>(
                decltype(Door::acceptor)(loop_,
                                         {asio::ip::make_address(endpoint.host), endpoint.port}),
                tls_, std::move(events));
            const Endpoint bound{endpoint.host, door->acceptor.local_endpoint().port()};
            spawn(loop_.get_executor(), acceptAll(door));
            return std::make_unique<TlsListener>(door, bound);
        } catch (const boost::system::system_error& error) {
            return fail(Fault::Io, "could not listen on {} port {}: {}", endpoint.host,
                        endpoint.port, error.code().message());
        }
    }

    std::unique_ptr<Connection> dial(const Endpoint& endpoint, const Identity& expected) override {
        auto session = std::make_shared<TlsSession>(TlsSession::Socket(loop_), tls_.get(),
                                                    TlsStream::Side::Dialling);
        session->limitHandshake();
        spawn(loop_.get_executor(), connect(session, endpoint, expected));
        return std::make_unique<TlsConnection>(session);
    }

    Status useCertificate(const Certificate& renewed) override {
        return replaceCertificate(tls_.get(), renewed);
    }

private:
    asio::io_context& loop_;
    TlsContext tls_;
};

} // namespace

Result<std::unique_ptr<Transport>> makeTlsTransport(asio::io_context& loop,
                                                    const Credentials& credentials) {
    TlsContext tls(SSL_CTX_new(TLS_method()), SSL_CTX_free);
    CENTIPEDE_CHECK(tls ? configureTls(tls.get(), credentials)
                        : opensslFailure(Fault::Internal, "could not set up TLS"));
    return std::make_unique<TlsTransport>(loop, std::move(tls));
}

} // namespace centipede
