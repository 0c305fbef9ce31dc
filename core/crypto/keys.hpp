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
    [[nodiscard]] evp_pkey_st* handle() const { return key_.get(); }

protected:
    PrivateKey() = default;
    Status generateAs(const char* algorithm, Random& random);
    Status loadAs(const char* algorithm, std::string_view pem);

private:
    Status adopt(evp_pkey_st* key);

    std::shared_ptr<evp_pkey_st> key_;
    PublicKey public_{};
};

class SigningKey : public PrivateKey {
public:
    static Result<SigningKey> generate(Random& random);
    static Result<SigningKey> fromPem(std::string_view pem);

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

    [[nodiscard]] Result<SecretKey> unwrap(ByteView wrapped, ByteView context) const;

private:
    ReadingKey() = default;
};

/// HPKE (RFC 9180) in base mode: the encapsulated key, then the sealed secret.
Result<Bytes> wrapKey(const SecretKey& secret, const PublicKey& reader, ByteView context);

} // namespace centipede
