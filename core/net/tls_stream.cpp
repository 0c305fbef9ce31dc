#include "core/net/tls_stream.hpp"

#include "core/crypto/openssl.hpp"
#include "core/net/tls_context.hpp"

namespace centipede {
namespace {

constexpr std::size_t recordBytes = SSL3_RT_MAX_PLAIN_LENGTH;

} // namespace

BIO_METHOD* TlsStream::bioMethod() {
    static const auto method = [] {
        CHandle<BIO_METHOD, BIO_meth_free> made(
            BIO_meth_new(BIO_get_new_index() | BIO_TYPE_SOURCE_SINK, "centipede"));
        BIO_meth_set_read_ex(
            made.get(), [](BIO* bio, char* into, std::size_t room, std::size_t* count) {
                ByteView& input = static_cast<TlsStream*>(BIO_get_data(bio))->input_;
                *count = asText(input).copy(into, room);
                input = input.subspan(*count);
                BIO_clear_retry_flags(bio);
                if (*count == 0) {
                    BIO_set_retry_read(bio);
                }
                return *count > 0 ? 1 : 0;
            });
        BIO_meth_set_write_ex(
            made.get(), [](BIO* bio, const char* from, std::size_t size, std::size_t* count) {
                static_cast<TlsStream*>(BIO_get_data(bio))->output_.append(from, size);
                *count = size;
                return 1;
            });
        BIO_meth_set_ctrl(made.get(), [](BIO*, int command, long, void*) {
            return command == BIO_CTRL_FLUSH ? 1L : 0L;
        });
        return made;
    }();
    return method.get();
}

TlsStream::TlsStream(SSL_CTX* context, Side side) : session_(SSL_new(context)) {
    BIO* bio = session_ ? BIO_new(bioMethod()) : nullptr;
    if (bio == nullptr) {
        throw std::bad_alloc();
    }
    BIO_set_data(bio, this);
    BIO_set_init(bio, 1);
    SSL_set_bio(session_.get(), bio, bio);
    // Most connections are idle most of the time, and an emulated site has thousands.
    SSL_set_mode(session_.get(), SSL_MODE_RELEASE_BUFFERS);
    if (side == Side::Dialling) {
        SSL_set_connect_state(session_.get());
    } else {
        SSL_set_accept_state(session_.get());
    }
}

Result<std::optional<Certificate>> TlsStream::shakeHands() {
    ERR_clear_error();
    if (SSL_do_handshake(session_.get()) == 1) {
        return peerOf(session_.get());
    }
    if (SSL_want_read(session_.get()) && ERR_peek_error() == 0) {
        return std::nullopt;
    }
    return opensslFailure(Fault::Refused, "the TLS handshake failed");
}

Result<bool> TlsStream::read(std::span<char> buffer) {
    while (filled_ < buffer.size()) {
        if (input_.empty() && SSL_pending(session_.get()) == 0) {
            return false;
        }
        std::size_t count = 0;
        if (SSL_read_ex(session_.get(), &buffer[filled_], buffer.size() - filled_, &count) != 1) {
            if ((SSL_get_shutdown(session_.get()) & SSL_RECEIVED_SHUTDOWN) != 0 ||
                !SSL_want_read(session_.get())) {
                return opensslFailure(Fault::Unavailable, "the TLS session has ended");
            }
            if (input_.empty()) {
                return false;
            }
        }
        filled_ += count;
    }
    filled_ = 0;
    return true;
}

Result<std::optional<std::string>> TlsStream::nextFrame(std::size_t largest) {
    if (!frame_) {
        CENTIPEDE_TRY(const bool known, read(length_));
        if (!known) {
            return std::nullopt;
        }
        const std::size_t size = loadBigEndian32(asBytes({length_.data(), length_.size()}));
        if (size > largest) {
            return fail(Fault::Refused, "a frame of {} bytes is over the limit of {} KiB", size,
                        largest / kibibyte);
        }
        frame_.emplace().resize_and_overwrite(size, [size](char*, std::size_t) { return size; });
    }
    CENTIPEDE_TRY(const bool whole, read(*frame_));
    return whole ? std::exchange(frame_, std::nullopt) : std::nullopt;
}

void TlsStream::queue(std::string frame) {
    queuedBytes_ += length_.size() + frame.size();
    queue_.push_back(std::move(frame));
}

Status TlsStream::write(std::string_view plain) {
    std::size_t count = 0;
    if (!plain.empty() && SSL_write_ex(session_.get(), plain.data(), plain.size(), &count) != 1) {
        return opensslFailure(Fault::Unavailable, "the TLS session has failed");
    }
    queuedBytes_ -= count;
    return {};
}

Status TlsStream::encrypt(std::size_t enough) {
    if (queue_.empty()) {
        return {};
    }
    const std::size_t expected = std::min(queuedBytes_, enough + recordBytes);
    output_.reserve(output_.size() + expected + (expected / recordBytes + 2) * 32);
    // Lengths and short frames share records. The bulk of a long frame is encrypted where it lies.
    std::string gathered;
    gathered.reserve(std::min(expected, recordBytes + length_.size()));
    while (!queue_.empty() && output_.size() < enough) {
        const std::string_view frame = queue_.front();
        if (!sent_) {
            std::array<std::uint8_t, 4> length{};
            storeBigEndian32(length, static_cast<std::uint32_t>(frame.size()));
            gathered.append(asText(length));
        }
        const std::string_view piece =
            frame.substr(sent_.value_or(0), recordBytes - std::min(gathered.size(), recordBytes));
        if (piece.size() == recordBytes) {
            CENTIPEDE_CHECK(write(piece));
        } else if (gathered.append(piece).size() >= recordBytes) {
            CENTIPEDE_CHECK(write(gathered));
            gathered.clear();
        }
        sent_ = sent_.value_or(0) + piece.size();
        if (sent_ == frame.size()) {
            queue_.pop_front();
            sent_.reset();
        }
    }
    return write(gathered);
}

} // namespace centipede
