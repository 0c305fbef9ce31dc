// Hashing, key derivation, authenticated encryption and randomness, all OpenSSL's. Any thread.
#pragma once

#include "core/base/bytes.hpp"
#include "core/base/files.hpp"
#include "core/base/random.hpp"
#include "core/base/result.hpp"

#include <array>
#include <initializer_list>
#include <memory>

struct evp_md_ctx_st;

namespace centipede {

using Hash = std::array<std::uint8_t, 32>;
using Nonce = std::array<std::uint8_t, 12>;

/// A 256-bit symmetric key that wipes itself.
struct SecretKey {
    std::array<std::uint8_t, 32> bytes{};

    SecretKey() = default;
    SecretKey(const SecretKey&) = default;
    SecretKey& operator=(const SecretKey&) = default;
    ~SecretKey();
};

/// The values are stored in parts. The last is for case files alone, and has a SivKey.
enum class Cipher : std::uint8_t { Aes256Gcm = 1, ChaCha20Poly1305 = 2, Aes256Siv = 3 };

inline constexpr std::size_t tagSize = 16;

/// AES where the processor has instructions for it, else ChaCha20.
Cipher fastestCipher();

/// SHA-256 of the pieces, end to end.
Hash sha256(std::initializer_list<ByteView> pieces);

Result<Hash> sha256OfFile(const Path& file);

/// SHA-256 of what comes a piece at a time.
class Hasher {
public:
    Hasher();

    void add(ByteView piece);
    /// Call once.
    Hash finish();

private:
    std::shared_ptr<evp_md_ctx_st> context_;
};

/// HKDF with SHA-256.
Result<SecretKey> deriveKey(const SecretKey& parent, ByteView context);

struct AeadInput {
    Cipher cipher;
    const SecretKey& key;
    Nonce nonce;
    ByteView associated;
};

/// `buffer` is the text followed by room for the tag.
Status encryptInPlace(const AeadInput& input, ByteSpan buffer);
/// On failure the buffer holds nothing that may be used.
Status decryptInPlace(const AeadInput& input, ByteSpan buffer);

/// With the alphabet for URLs, and no padding.
std::string toBase64(std::string_view bytes);
std::optional<std::string> fromBase64(std::string_view text);

/// The operating system's generator.
Random& secureRandom();

} // namespace centipede
