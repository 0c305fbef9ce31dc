#include "core/crypto/keys.hpp"

#include "core/crypto/openssl.hpp"

#include <openssl/hpke.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <sodium/core.h>
#include <sodium/crypto_sign_ed25519.h>

namespace centipede {
namespace {

constexpr const char* signingAlgorithm = "ED25519";
constexpr const char* readingAlgorithm = "X25519";
constexpr std::size_t encapsulatedSize = 32;
constexpr std::size_t sealedSize = sizeof(SecretKey::bytes) + tagSize;

using DigestHandle = CHandle<EVP_MD_CTX, EVP_MD_CTX_free>;
using HpkeHandle = CHandle<OSSL_HPKE_CTX, OSSL_HPKE_CTX_free>;

HpkeHandle makeHpke(int role) {
    const OSSL_HPKE_SUITE suite{OSSL_HPKE_KEM_ID_X25519, OSSL_HPKE_KDF_ID_HKDF_SHA256,
                                OSSL_HPKE_AEAD_ID_CHACHA_POLY1305};
    return HpkeHandle(OSSL_HPKE_CTX_new(OSSL_HPKE_MODE_BASE, suite, role, nullptr, nullptr));
}

/// Without this, an encrypted key file would make OpenSSL prompt on the terminal.
int givePassphrase(char* buffer, int size, int /*writing*/, void* context) {
    const std::string_view passphrase = *static_cast<std::string_view*>(context);
    return passphrase.empty()
               ? -1
               : static_cast<int>(passphrase.copy(buffer, static_cast<std::size_t>(size)));
}

} // namespace

Status PrivateKey::adopt(EVP_PKEY* key) {
    key_.reset(key, EVP_PKEY_free);
    std::size_t size = public_.size();
    if (key == nullptr || EVP_PKEY_get_raw_public_key(key, public_.data(), &size) != 1) {
        return opensslFailure(Fault::Internal, "could not make a key");
    }
    return {};
}

Status PrivateKey::generateAs(const char* algorithm, Random& random) {
    SecretKey seed;
    random.fill(seed.bytes);
    return growAs(algorithm, seed);
}

Status PrivateKey::growAs(const char* algorithm, const SecretKey& seed) {
    return adopt(EVP_PKEY_new_raw_private_key_ex(nullptr, algorithm, nullptr, seed.bytes.data(),
                                                 seed.bytes.size()));
}

Status PrivateKey::loadAs(const char* algorithm, std::string_view pem,
                          std::string_view passphrase) {
    const BioHandle input(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
    KeyHandle key(PEM_read_bio_PrivateKey(input.get(), nullptr, givePassphrase, &passphrase));
    if (!key || EVP_PKEY_is_a(key.get(), algorithm) != 1) {
        return opensslFailure(Fault::Corrupt, fmt::format("not an {} private key", algorithm));
    }
    return adopt(key.release());
}

Result<std::string> PrivateKey::toPem() const {
    const BioHandle output(BIO_new(BIO_s_mem()));
    if (!output || PEM_write_bio_PrivateKey(output.get(), handle(), nullptr, nullptr, 0, nullptr,
                                            nullptr) != 1) {
        return opensslFailure(Fault::Internal, "could not write a key");
    }
    return textOf(output);
}

Result<std::string> PrivateKey::toLockedPem(std::string_view passphrase) const {
    // OpenSSL reads back no key that takes more than 32 MiB, so the cost is in the passes.
    constexpr std::uint64_t cost = 16'384;
    constexpr std::uint64_t blockSize = 8;
    constexpr std::uint64_t passes = 8;
    const CHandle<PKCS8_PRIV_KEY_INFO, PKCS8_PRIV_KEY_INFO_free> plain(EVP_PKEY2PKCS8(handle()));
    X509_ALGOR* scheme =
        PKCS5_pbe2_set_scrypt(EVP_aes_256_cbc(), nullptr, 16, nullptr, cost, blockSize, passes);
    const CHandle<X509_SIG, X509_SIG_free> locked(
        plain && scheme != nullptr
            ? PKCS8_set0_pbe(passphrase.data(), static_cast<int>(passphrase.size()), plain.get(),
                             scheme)
            : nullptr);
    if (!locked) {
        X509_ALGOR_free(scheme);
    }
    const BioHandle output(BIO_new(BIO_s_mem()));
    if (!locked || !output || PEM_write_bio_PKCS8(output.get(), locked.get()) != 1) {
        return opensslFailure(Fault::Internal, "could not lock a key");
    }
    return textOf(output);
}

Result<SecretKey> PrivateKey::seed() const {
    SecretKey seed;
    std::size_t size = seed.bytes.size();
    if (EVP_PKEY_get_raw_private_key(handle(), seed.bytes.data(), &size) != 1) {
        return opensslFailure(Fault::Internal, "could not read a key");
    }
    return seed;
}

Result<SigningKey> SigningKey::fromSeed(const SecretKey& seed) {
    SigningKey key;
    CENTIPEDE_CHECK(key.growAs(signingAlgorithm, seed));
    return key;
}

Result<ReadingKey> ReadingKey::fromSeed(const SecretKey& seed) {
    ReadingKey key;
    CENTIPEDE_CHECK(key.growAs(readingAlgorithm, seed));
    return key;
}

Result<ReadingKey> ReadingKey::fromLockedPem(std::string_view pem, std::string_view passphrase) {
    ReadingKey key;
    if (!pem.contains("ENCRYPTED PRIVATE KEY")) {
        return fail(Fault::Corrupt, "the reading key's file is damaged");
    }
    if (!key.loadAs(readingAlgorithm, pem, passphrase)) {
        return fail(Fault::Refused, "the passphrase does not open the reading key");
    }
    return key;
}

Result<SigningKey> SigningKey::generate(Random& random) {
    SigningKey key;
    CENTIPEDE_CHECK(key.generateAs(signingAlgorithm, random));
    return key;
}

Result<SigningKey> SigningKey::fromPem(std::string_view pem) {
    SigningKey key;
    CENTIPEDE_CHECK(key.loadAs(signingAlgorithm, pem));
    return key;
}

Result<Signature> SigningKey::sign(ByteView message) const {
    const DigestHandle context(EVP_MD_CTX_new());
    Signature signature{};
    std::size_t size = signature.size();
    if (!context || EVP_DigestSignInit(context.get(), nullptr, nullptr, nullptr, handle()) != 1 ||
        EVP_DigestSign(context.get(), signature.data(), &size, message.data(), message.size()) !=
            1) {
        return opensslFailure(Fault::Internal, "could not sign");
    }
    return signature;
}

/// Every holder checks every part, and libsodium's Ed25519 is much faster at it than OpenSSL's.
bool verifySignature(const PublicKey& signer, ByteView message, const Signature& signature) {
    static const bool ready = sodium_init() >= 0;
    return ready && crypto_sign_ed25519_verify_detached(signature.data(), message.data(),
                                                        message.size(), signer.data()) == 0;
}

Result<ReadingKey> ReadingKey::generate(Random& random) {
    ReadingKey key;
    CENTIPEDE_CHECK(key.generateAs(readingAlgorithm, random));
    return key;
}

Result<ReadingKey> ReadingKey::fromPem(std::string_view pem) {
    ReadingKey key;
    CENTIPEDE_CHECK(key.loadAs(readingAlgorithm, pem));
    return key;
}

Result<SecretKey> ReadingKey::unwrap(ByteView wrapped, ByteView context) const {
    const HpkeHandle hpke = makeHpke(OSSL_HPKE_ROLE_RECEIVER);
    SecretKey secret;
    std::size_t size = secret.bytes.size();
    if (!hpke || wrapped.size() != encapsulatedSize + sealedSize ||
        OSSL_HPKE_decap(hpke.get(), wrapped.data(), encapsulatedSize, handle(), context.data(),
                        context.size()) != 1 ||
        OSSL_HPKE_open(hpke.get(), secret.bytes.data(), &size, nullptr, 0,
                       wrapped.subspan(encapsulatedSize).data(), sealedSize) != 1) {
        return opensslFailure(Fault::Corrupt, "the reading key does not open it");
    }
    return secret;
}

Result<SecretKey> ReadingKey::agree(const PublicKey& other, ByteView context) const {
    const KeyHandle peer(EVP_PKEY_new_raw_public_key_ex(nullptr, readingAlgorithm, nullptr,
                                                        other.data(), other.size()));
    const CHandle<EVP_PKEY_CTX, EVP_PKEY_CTX_free> exchange(
        EVP_PKEY_CTX_new_from_pkey(nullptr, handle(), nullptr));
    SecretKey shared;
    std::size_t size = shared.bytes.size();
    if (!peer || !exchange || EVP_PKEY_derive_init(exchange.get()) != 1 ||
        EVP_PKEY_derive_set_peer(exchange.get(), peer.get()) != 1 ||
        EVP_PKEY_derive(exchange.get(), shared.bytes.data(), &size) != 1) {
        return opensslFailure(Fault::Corrupt, "could not agree on a key");
    }
    return deriveKey(shared, context);
}

Result<Bytes> wrapKey(const SecretKey& secret, const PublicKey& reader, ByteView context) {
    const HpkeHandle hpke = makeHpke(OSSL_HPKE_ROLE_SENDER);
    Bytes wrapped(encapsulatedSize + sealedSize);
    std::size_t encapsulated = encapsulatedSize;
    std::size_t sealed = sealedSize;
    if (!hpke ||
        OSSL_HPKE_encap(hpke.get(), wrapped.data(), &encapsulated, reader.data(), reader.size(),
                        context.data(), context.size()) != 1 ||
        OSSL_HPKE_seal(hpke.get(), &wrapped[encapsulatedSize], &sealed, nullptr, 0,
                       secret.bytes.data(), secret.bytes.size()) != 1) {
        return opensslFailure(Fault::Internal, "could not wrap a key for a reader");
    }
    return wrapped;
}

} // namespace centipede
