// Frames in and out of one TLS session, with no socket: its owner moves the encrypted bytes, many
// records at a time. Only this folder's source files include this.
#pragma once

#include "core/base/c_handle.hpp"
#include "core/crypto/certificate.hpp"

#include <openssl/ssl.h>

#include <list>
#include <optional>

namespace centipede {

class TlsStream {
public:
    enum class Side : std::uint8_t { Dialling, Answering };

    TlsStream(SSL_CTX* context, Side side);
    TlsStream(const TlsStream&) = delete;
    TlsStream& operator=(const TlsStream&) = delete;

    /// They must stay valid until `shakeHands` or `nextFrame` asks for more.
    void feed(ByteView encrypted) { input_ = encrypted; }
    /// The peer's certificate, or nothing while it needs more input.
    Result<std::optional<Certificate>> shakeHands();
    /// Nothing while it needs more input.
    Result<std::optional<std::string>> nextFrame(std::size_t largest);

    void queue(std::string frame);
    [[nodiscard]] std::size_t queuedBytes() const { return queuedBytes_; }
    /// Encrypts queued frames until about that much output is waiting.
    Status encrypt(std::size_t enough);
    std::string takeOutput() { return std::exchange(output_, {}); }

private:
    static BIO_METHOD* bioMethod();
    /// False if it needs more input to fill the buffer.
    Result<bool> read(std::span<char> buffer);
    Status write(std::string_view plain);

    CHandle<SSL, SSL_free> session_;
    ByteView input_;
    std::string output_;
    /// How much of the length, or then of the frame, has been read.
    std::size_t filled_ = 0;
    std::array<char, 4> length_{};
    std::optional<std::string> frame_;
    std::list<std::string> queue_;
    /// Of the first in the queue; unset until its length has gone.
    std::optional<std::size_t> sent_;
    std::size_t queuedBytes_ = 0;
};

} // namespace centipede
