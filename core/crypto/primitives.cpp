#include "core/crypto/primitives.hpp"

#include "core/crypto/openssl.hpp"

#include <openssl/core_names.h>
#include <openssl/kdf.h>
#include <openssl/rand.h>

#if defined(__aarch64__) || defined(__arm__)
#include <asm/hwcap.h>
#include <sys/auxv.h>
#endif

#include <fcntl.h>
#include <unistd.h>

#include <stdexcept>

namespace centipede {
namespace {

// Looking an algorithm up costs more than hashing a shard, so each is fetched once.
const EVP_MD* sha256Algorithm() {
    static const CHandle<EVP_MD, EVP_MD_free> fetched(EVP_MD_fetch(nullptr, "SHA256", nullptr));
    return fetched.get();
}

void checkHashing(int result) {
    if (result != 1) {
        throw std::runtime_error("OpenSSL could not compute SHA-256");
    }
}

const EVP_CIPHER* algorithmOf(Cipher cipher) {
    using Fetched = CHandle<EVP_CIPHER, EVP_CIPHER_free>;
    static const Fetched aes(EVP_CIPHER_fetch(nullptr, "AES-256-GCM", nullptr));
    static const Fetched chacha(EVP_CIPHER_fetch(nullptr, "ChaCha20-Poly1305", nullptr));
    return cipher == Cipher::Aes256Gcm ? aes.get() : chacha.get();
}

bool runAead(const AeadInput& input, ByteSpan buffer, bool encrypt) {
    if (buffer.size() < tagSize) {
        return false;
    }
    const ByteSpan text = buffer.first(buffer.size() - tagSize);
    std::uint8_t* tag = buffer.last(tagSize).data();
    const CHandle<EVP_CIPHER_CTX, EVP_CIPHER_CTX_free> owner(EVP_CIPHER_CTX_new());
    EVP_CIPHER_CTX* context = owner.get();
    int length = 0;
    return context != nullptr &&
           EVP_CipherInit_ex2(context, algorithmOf(input.cipher), input.key.bytes.data(),
                              input.nonce.data(), encrypt ? 1 : 0, nullptr) == 1 &&
           EVP_CipherUpdate(context, nullptr, &length, input.associated.data(),
                            static_cast<int>(input.associated.size())) == 1 &&
           EVP_CipherUpdate(context, text.data(), &length, text.data(),
                            static_cast<int>(text.size())) == 1 &&
           (encrypt || EVP_CIPHER_CTX_ctrl(context, EVP_CTRL_AEAD_SET_TAG, tagSize, tag) == 1) &&
           EVP_CipherFinal_ex(context, tag, &length) == 1 &&
           (!encrypt || EVP_CIPHER_CTX_ctrl(context, EVP_CTRL_AEAD_GET_TAG, tagSize, tag) == 1);
}

class SystemRandom final : public Random {
public:
    void fill(ByteSpan bytes) override {
        if (RAND_priv_bytes(bytes.data(), static_cast<int>(bytes.size())) != 1) {
            throw std::runtime_error("the system's random number generator failed");
        }
    }
};

} // namespace

SecretKey::~SecretKey() {
    OPENSSL_cleanse(bytes.data(), bytes.size());
}

Cipher fastestCipher() {
#if defined(__x86_64__) || defined(__i386__)
    const bool hasAes = __builtin_cpu_supports("aes");
#elif defined(__aarch64__)
    const bool hasAes = (getauxval(AT_HWCAP) & HWCAP_AES) != 0;
#elif defined(__arm__)
    const bool hasAes = (getauxval(AT_HWCAP2) & HWCAP2_AES) != 0;
#else
    const bool hasAes = false;
#endif
    return hasAes ? Cipher::Aes256Gcm : Cipher::ChaCha20Poly1305;
}

Hasher::Hasher() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
    checkHashing(context_ ? EVP_DigestInit_ex2(context_.get(), sha256Algorithm(), nullptr) : 0);
}

void Hasher::add(ByteView piece) {
    checkHashing(EVP_DigestUpdate(context_.get(), piece.data(), piece.size()));
}

Hash Hasher::finish() {
    Hash hash{};
    checkHashing(EVP_DigestFinal_ex(context_.get(), hash.data(), nullptr));
    return hash;
}

Hash sha256(std::initializer_list<ByteView> pieces) {
    Hasher hasher;
    for (const ByteView piece : pieces) {
        hasher.add(piece);
    }
    return hasher.finish();
}

Result<Hash> sha256OfFile(const Path& file) {
    CENTIPEDE_TRY(const Descriptor opened, openFile(file, O_RDONLY));
    Hasher hasher;
    Bytes piece(mebibyte);
    while (const ssize_t size = ::read(opened.get(), piece.data(), piece.size())) {
        if (size < 0 && errno != EINTR) {
            return systemFailure("read", file);
        }
        hasher.add(ByteView(piece).first(static_cast<std::size_t>(std::max<ssize_t>(size, 0))));
    }
    return hasher.finish();
}

Result<SecretKey> deriveKey(const SecretKey& parent, ByteView context) {
    static const CHandle<EVP_KDF, EVP_KDF_free> hkdf(EVP_KDF_fetch(nullptr, "HKDF", nullptr));
    const CHandle<EVP_KDF_CTX, EVP_KDF_CTX_free> kdf(EVP_KDF_CTX_new(hkdf.get()));
    std::string digest = "SHA256";
    SecretKey input = parent;
    Bytes info(context.begin(), context.end());
    const std::array parameters{
        OSSL_PARAM_construct_utf8_string(OSSL_KDF_PARAM_DIGEST, digest.data(), 0),
        OSSL_PARAM_construct_octet_string(OSSL_KDF_PARAM_KEY, input.bytes.data(),
                                          input.bytes.size()),
        OSSL_PARAM_construct_octet_string(OSSL_KDF_PARAM_INFO, info.data(), info.size()),
        OSSL_PARAM_construct_end()};
    SecretKey derived;
    if (!kdf || EVP_KDF_derive(kdf.get(), derived.bytes.data(), derived.bytes.size(),
                               parameters.data()) != 1) {
        return opensslFailure(Fault::Internal, "could not derive a key");
    }
    return derived;
}

Status encryptInPlace(const AeadInput& input, ByteSpan buffer) {
    if (!runAead(input, buffer, true)) {
        return opensslFailure(Fault::Internal, "could not encrypt");
    }
    return {};
}

Status decryptInPlace(const AeadInput& input, ByteSpan buffer) {
    if (!runAead(input, buffer, false)) {
        return opensslFailure(Fault::Corrupt, "the encrypted data fails its check");
    }
    return {};
}

Random& secureRandom() {
    static SystemRandom instance;
    return instance;
}

std::string toBase64(std::string_view bytes) {
    Bytes encoded(4 * (bytes.size() / 3 + 1) + 1);
    encoded.resize(static_cast<std::size_t>(
        EVP_EncodeBlock(encoded.data(), asBytes(bytes).data(), static_cast<int>(bytes.size()))));
    std::string text = toString(encoded);
    std::ranges::replace(text, '+', '-');
    std::ranges::replace(text, '/', '_');
    std::erase(text, '=');
    return text;
}

std::optional<std::string> fromBase64(std::string_view text) {
    std::string padded(text);
    std::ranges::replace(padded, '-', '+');
    std::ranges::replace(padded, '_', '/');
    padded.resize((text.size() + 3) / 4 * 4, '=');
    Bytes decoded(padded.size());
    if (EVP_DecodeBlock(decoded.data(), asBytes(padded).data(), static_cast<int>(padded.size())) <
        0) {
        return std::nullopt;
    }
    decoded.resize(text.size() * 3 / 4);
    return toBase64(asText(decoded)) == text ? std::optional(toString(decoded)) : std::nullopt;
}

} // namespace centipede
