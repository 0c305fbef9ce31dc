// AES-256-SIV (RFC 5297), from OpenSSL: the same key, context and text always seal to the same
// bytes, and nothing else is given away. Any thread.
#pragma once

#include "core/crypto/keys.hpp"

namespace centipede {

class SivKey {
public:
    /// Each purpose gives an unrelated key.
    static Result<SivKey> derive(const SecretKey& parent, std::string_view purpose);

    /// `buffer` is at least one byte of text, followed by room for the tag.
    Status sealInPlace(std::string_view context, ByteSpan buffer) const;
    /// On failure the buffer holds nothing that may be used.
    Status openInPlace(std::string_view context, ByteSpan buffer) const;

    [[nodiscard]] Result<std::string> seal(std::string_view context, std::string text) const;
    [[nodiscard]] Result<std::string> open(std::string_view context, std::string sealed) const;

private:
    [[nodiscard]] bool run(std::string_view context, ByteSpan buffer, bool sealing) const;

    /// For the tag, and for the text.
    std::array<SecretKey, 2> halves_;
};

/// A fresh key wrapped to the reader with HPKE, and then the text under that key.
Result<std::string> sealTo(const PublicKey& reader, std::string_view context, std::string text,
                           Random& random);
Result<std::string> openSealed(const ReadingKey& reader, std::string_view context,
                               std::string_view sealed);

} // namespace centipede
