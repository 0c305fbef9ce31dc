#include "core/crypto/deterministic.hpp"

#include "core/crypto/openssl.hpp"

namespace centipede {
namespace {

constexpr std::string_view sealedToPurpose = "centipede sealed to 1";
constexpr std::size_t wrappedKeyBytes = 80;

ByteSpan bytesIn(std::string& text) {
    return {reinterpret_cast<std::uint8_t*>(text.data()), text.size()};
}

} // namespace

Result<SivKey> SivKey::derive(const SecretKey& parent, std::string_view purpose) {
    SivKey made;
    CENTIPEDE_TRY(made.halves_[0], deriveKey(parent, asBytes(fmt::format("{}:tag", purpose))));
    CENTIPEDE_TRY(made.halves_[1], deriveKey(parent, asBytes(fmt::format("{}:text", purpose))));
    return made;
}

bool SivKey::run(std::string_view context, ByteSpan buffer, bool sealing) const {
    static const CHandle<EVP_CIPHER, EVP_CIPHER_free> siv(
        EVP_CIPHER_fetch(nullptr, "AES-256-SIV", nullptr));
    if (buffer.size() <= tagSize) {
        return false;
    }
    std::array<std::uint8_t, 2 * sizeof(SecretKey::bytes)> key{};
    std::ranges::copy(halves_[1].bytes, std::ranges::copy(halves_[0].bytes, key.begin()).out);
    const ByteSpan text = buffer.first(buffer.size() - tagSize);
    std::uint8_t* tag = buffer.last(tagSize).data();
    const CHandle<EVP_CIPHER_CTX, EVP_CIPHER_CTX_free> owner(EVP_CIPHER_CTX_new());
    EVP_CIPHER_CTX* state = owner.get();
    const bool keyed = state != nullptr && EVP_CipherInit_ex2(state, siv.get(), key.data(), nullptr,
                                                              sealing ? 1 : 0, nullptr) == 1;
    OPENSSL_cleanse(key.data(), key.size());
    int length = 0;
    return keyed &&
           (sealing || EVP_CIPHER_CTX_ctrl(state, EVP_CTRL_AEAD_SET_TAG, tagSize, tag) == 1) &&
           EVP_CipherUpdate(state, nullptr, &length, asBytes(context).data(),
                            static_cast<int>(context.size())) == 1 &&
           EVP_CipherUpdate(state, text.data(), &length, text.data(),
                            static_cast<int>(text.size())) == 1 &&
           EVP_CipherFinal_ex(state, tag, &length) == 1 &&
           (!sealing || EVP_CIPHER_CTX_ctrl(state, EVP_CTRL_AEAD_GET_TAG, tagSize, tag) == 1);
}

Status SivKey::sealInPlace(std::string_view context, ByteSpan buffer) const {
    return run(context, buffer, true) ? Status()
                                      : opensslFailure(Fault::Internal, "could not encrypt");
}

Status SivKey::openInPlace(std::string_view context, ByteSpan buffer) const {
    return run(context, buffer, false)
               ? Status()
               : opensslFailure(Fault::Corrupt, "the encrypted data fails its check");
}

Result<std::string> SivKey::seal(std::string_view context, std::string text) const {
    text.append(tagSize, '\0');
    CENTIPEDE_CHECK(sealInPlace(context, bytesIn(text)));
    return text;
}

Result<std::string> SivKey::open(std::string_view context, std::string sealed) const {
    CENTIPEDE_CHECK(openInPlace(context, bytesIn(sealed)));
    sealed.resize(sealed.size() - tagSize);
    return sealed;
}

Result<std::string> sealTo(const PublicKey& reader, std::string_view context, std::string text,
                           Random& random) {
    SecretKey secret;
    random.fill(secret.bytes);
    CENTIPEDE_TRY(const Bytes wrapped, wrapKey(secret, reader, asBytes(context)));
    CENTIPEDE_TRY(const SivKey key, SivKey::derive(secret, sealedToPurpose));
    CENTIPEDE_TRY(const std::string sealed, key.seal(context, std::move(text)));
    return toString(wrapped) + sealed;
}

Result<std::string> openSealed(const ReadingKey& reader, std::string_view context,
                               std::string_view sealed) {
    CENTIPEDE_TRY(const SecretKey secret,
                  reader.unwrap(asBytes(sealed.substr(0, wrappedKeyBytes)), asBytes(context)));
    CENTIPEDE_TRY(const SivKey key, SivKey::derive(secret, sealedToPurpose));
    return key.open(context, std::string(sealed.substr(wrappedKeyBytes)));
}

} // namespace centipede
