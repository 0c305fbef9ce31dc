#include "core/net/tls_session.hpp"

#include <boost/asio/post.hpp>
#include <boost/asio/write.hpp>

namespace centipede {
namespace {

/// A connection's read buffer follows its traffic, between these.
constexpr std::size_t leastReadBytes = kibibyte;
constexpr std::size_t mostReadBytes = 256 * kibibyte;
constexpr std::size_t shortReadsToShrink = 16;
constexpr std::size_t writeBatchBytes = 192 * kibibyte;

} // namespace

TlsSession::TlsSession(Socket socket, SSL_CTX* context, TlsStream::Side side)
    : socket_(std::move(socket)),
      deadline_(socket_.get_executor()),
      stream_(context, side),
      incoming_(leastReadBytes, '\0') {}

void TlsSession::limitHandshake() {
    deadline_.expires_after(handshakeTimeout);
    deadline_.async_wait([self = shared_from_this()](const boost::system::error_code& cancelled) {
        if (!cancelled && !self->open_) {
            self->close({Fault::Unavailable, "the peer did not answer in time"});
        }
    });
}

void TlsSession::begin(OnProved onProved) {
    onProved_ = std::move(onProved);
    boost::system::error_code ignored;
    std::ignore = socket_.set_option(boost::asio::ip::tcp::no_delay(true), ignored);
    if (const Status begun = digest({}); !begun) {
        close(begun.error());
        return;
    }
    read();
}

void TlsSession::setEvents(Connection::Events events) {
    events_ = std::make_shared<Connection::Events>(std::move(events));
}

void TlsSession::read() {
    socket_.async_read_some(
        boost::asio::buffer(incoming_),
        [this, self = shared_from_this()](const boost::system::error_code& error,
                                          std::size_t size) {
            if (closed_) {
                return;
            }
            if (error) {
                closeFor(error);
                return;
            }
            if (const Status digested = digest(asBytes(incoming_).first(size)); !digested) {
                close(digested.error());
            }
            shortReads_ = size < incoming_.size() / 4 ? shortReads_ + 1 : 0;
            if (size == incoming_.size() && size < mostReadBytes) {
                incoming_ = std::string(4 * size, '\0');
            } else if (shortReads_ >= shortReadsToShrink && incoming_.size() > leastReadBytes) {
                incoming_ = std::string(incoming_.size() / 4, '\0');
                shortReads_ = 0;
            }
            if (!closed_) {
                read();
            }
        });
}

Status TlsSession::digest(ByteView encrypted) {
    stream_.feed(encrypted);
    if (!open_) {
        const auto peer = stream_.shakeHands();
        // After a failure too, for the alert that tells the peer why.
        write();
        if (!peer || !*peer) {
            return peer.transform([](const auto&) {});
        }
        deadline_.cancel();
        CENTIPEDE_CHECK(std::exchange(onProved_, nullptr)(**peer));
        open_ = true;
        write();
    }
    while (!closed_) {
        CENTIPEDE_TRY(std::optional<std::string> frame, stream_.nextFrame(largestFrame_));
        if (!frame) {
            break;
        }
        if (const auto events = events_) {
            events->onFrame(std::move(*frame));
        }
    }
    return {};
}

void TlsSession::send(std::string frame) {
    if (closed_) {
        return;
    }
    if (stream_.queuedBytes() + frame.size() > maxQueuedBytes) {
        closeSoon({Fault::Refused, "the peer is not reading what it asked for"});
        return;
    }
    stream_.queue(std::move(frame));
    write();
}

void TlsSession::write() {
    if (closed_ || !outgoing_.empty()) {
        return;
    }
    if (const Status encrypted = open_ ? stream_.encrypt(writeBatchBytes) : Status(); !encrypted) {
        closeSoon(encrypted.error());
        return;
    }
    outgoing_ = stream_.takeOutput();
    if (outgoing_.empty()) {
        return;
    }
    boost::asio::async_write(
        socket_, boost::asio::buffer(outgoing_),
        // Asio's own condition would send 64 KiB at a time.
        [](const boost::system::error_code& error, std::size_t) {
            return error ? 0 : maxFrameBytes;
        },
        [this, self = shared_from_this()](const boost::system::error_code& error, std::size_t) {
            std::string().swap(outgoing_);
            if (error) {
                closeFor(error);
            }
            write();
        });
}

void TlsSession::abort() {
    closed_ = true;
    events_.reset();
    onProved_ = nullptr;
    boost::system::error_code ignored;
    deadline_.cancel(ignored);
    std::ignore = socket_.close(ignored);
}

void TlsSession::close(const Error& why) {
    const std::shared_ptr<Connection::Events> told = events_;
    abort();
    if (told) {
        told->onClosed(why);
    }
}

/// No event may come from inside a call.
void TlsSession::closeSoon(Error why) {
    closed_ = true;
    boost::asio::post(socket_.get_executor(),
                      [self = shared_from_this(), why = std::move(why)] { self->close(why); });
}

void TlsSession::closeFor(const boost::system::error_code& error) {
    close({Fault::Unavailable,
           error == boost::asio::error::eof ? "the peer closed the connection" : error.message()});
}

} // namespace centipede
