// Key pairs: Ed25519 for signing and TLS, X25519 with HPKE for reading. Copies share one immutable
// key, and any thread may use them.
#pragma once

#include "core/crypto/primitives.hpp"

#include <memory>
#include <string>

struct evp_pkey_st;

namespace centipede {

using PublicKey = std::array<std::uint8_t, 32>;
using Signature = std::array<std::uint8_t, 64>;

class PrivateKey {
public:
    [[nodiscard]] const PublicKey& publicKey() const { return public_; }
    [[nodiscard]] Result<std::string> toPem() const;
    /// PKCS #8, under scrypt and AES-256.
    [[nodiscard]] Result<std::string> toLockedPem(std::string_view passphrase) const;
    /// The 32 bytes that it is made from.
    [[nodiscard]] Result<SecretKey> seed() const;
    [[nodiscard]] evp_pkey_st* handle() const { return key_.get(); }

protected:
    PrivateKey() = default;
    Status generateAs(const char* algorithm, Random& random);
    Status loadAs(const char* algorithm, std::string_view pem, std::string_view passphrase = {});
    Status growAs(const char* algorithm, const SecretKey& seed);

private:
    Status adopt(evp_pkey_st* key);

    std::shared_ptr<evp_pkey_st> key_;
    PublicKey public_{};
};

class SigningKey : public PrivateKey {
public:
    static Result<SigningKey> generate(Random& random);
    static Result<SigningKey> fromPem(std::string_view pem);
    static Result<SigningKey> fromSeed(const SecretKey& seed);

    [[nodiscard]] Result<Signature> sign(ByteView message) const;

private:
    SigningKey() = default;
};

bool verifySignature(const PublicKey& signer, ByteView message, const Signature& signature);

/// Opens footage. Cameras get only its public half.
class ReadingKey : public PrivateKey {
public:
    static Result<ReadingKey> generate(Random& random);
    static Result<ReadingKey> fromPem(std::string_view pem);
    /// Refused if the passphrase is wrong.
    static Result<ReadingKey> fromLockedPem(std::string_view pem, std::string_view passphrase);
    static Result<ReadingKey> fromSeed(const SecretKey& seed);

    [[nodiscard]] Result<SecretKey> unwrap(ByteView wrapped, ByteView context) const;
    /// By X25519 and HKDF. The other side gets the same from this one's public key.
    [[nodiscard]] Result<SecretKey> agree(const PublicKey& other, ByteView context) const;

private:
    ReadingKey() = default;
};

/// HPKE (RFC 9180) in base mode: the encapsulated key, then the sealed secret.
Result<Bytes> wrapKey(const SecretKey& secret, const PublicKey& reader, ByteView context);

} // namespace centipede
