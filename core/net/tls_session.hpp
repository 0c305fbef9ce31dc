// One socket with TLS on it. Its pending reads and writes keep it alive, and closing it ends them.
// Owned by one event loop. Only this folder's source files include this.
#pragma once

#include "core/net/tls_stream.hpp"
#include "core/net/transport.hpp"

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>

namespace centipede {

class TlsSession : public std::enable_shared_from_this<TlsSession> {
public:
    using Executor = boost::asio::io_context::executor_type;
    using Socket = boost::asio::basic_stream_socket<boost::asio::ip::tcp, Executor>;
    /// An error closes the session.
    using OnProved = std::function<Status(const Certificate& peer)>;

    static constexpr Duration handshakeTimeout = 20s;

    TlsSession(Socket socket, SSL_CTX* context, TlsStream::Side side);

    /// Closes it unless the peer has proved itself in time.
    void limitHandshake();
    /// Once the socket is connected.
    void begin(OnProved onProved);
    void setEvents(Connection::Events events);
    void setLargestFrame(std::size_t bytes) { largestFrame_ = bytes; }
    void send(std::string frame);

    /// With no word to the owner.
    void abort();
    void close(const Error& why);
    void closeFor(const boost::system::error_code& error);
    [[nodiscard]] bool isClosed() const { return closed_; }
    [[nodiscard]] Socket& socket() { return socket_; }

private:
    void read();
    Status digest(ByteView encrypted);
    void write();
    void closeSoon(Error why);

    Socket socket_;
    boost::asio::steady_timer deadline_;
    TlsStream stream_;
    OnProved onProved_;
    /// Shared, so that a handler outlives a connection that it destroys.
    std::shared_ptr<Connection::Events> events_;
    std::string incoming_;
    std::size_t shortReads_ = 0;
    /// Empty unless a write is under way.
    std::string outgoing_;
    std::size_t largestFrame_ = maxFrameBytes;
    bool open_ = false;
    bool closed_ = false;
};

} // namespace centipede
