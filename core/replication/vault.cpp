#include "core/replication/vault.hpp"

#include "core/base/text.hpp"

namespace centipede {
namespace {

constexpr std::size_t saltBytes = 24;

/// A salt gives each value a key of its own, so the nonce may be the same.
AeadInput inputFor(const SecretKey& own, const std::string& key) {
    return {
        .cipher = Cipher::ChaCha20Poly1305, .key = own, .nonce = {}, .associated = asBytes(key)};
}

} // namespace

Result<Vault> Vault::derive(const SigningKey& siteAuthority, std::string_view ensemble) {
    CENTIPEDE_TRY(const SecretKey seed, siteAuthority.seed());
    Vault vault;
    CENTIPEDE_TRY(vault.authoritySeed_,
                  deriveKey(seed, asBytes(fmt::format("centipede replicas 1:{}", ensemble))));
    CENTIPEDE_TRY(vault.sealing_,
                  deriveKey(seed, asBytes(fmt::format("centipede catalog 1:{}", ensemble))));
    return vault;
}

Result<Credentials> Vault::authority(Random& random, WallTime now) const {
    CENTIPEDE_TRY(const SigningKey key, SigningKey::fromSeed(authoritySeed_));
    return remakeAuthority(key, random, now);
}

Result<std::string> Vault::seal(const std::string& key, std::string_view value) const {
    Bytes sealed(saltBytes + value.size() + tagSize);
    const ByteSpan salt = ByteSpan(sealed).first(saltBytes);
    const ByteSpan body = ByteSpan(sealed).subspan(saltBytes);
    secureRandom().fill(salt);
    std::ranges::copy(asBytes(value), body.begin());
    CENTIPEDE_TRY(const SecretKey own, deriveKey(sealing_, salt));
    CENTIPEDE_CHECK(encryptInPlace(inputFor(own, key), body));
    return toString(sealed);
}

Result<std::string> Vault::open(const std::string& key, std::string_view sealed) const {
    if (sealed.size() >= saltBytes + tagSize) {
        CENTIPEDE_TRY(const SecretKey own, deriveKey(sealing_, asBytes(sealed).first(saltBytes)));
        if (Bytes body = toBytes(sealed.substr(saltBytes));
            decryptInPlace(inputFor(own, key), body)) {
            return toString(ByteView(body).first(body.size() - tagSize));
        }
    }
    return fail(Fault::Corrupt, "the replicas' entry {} has been altered", quote(key));
}

} // namespace centipede
