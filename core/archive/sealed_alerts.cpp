#include "core/archive/sealed_alerts.hpp"

namespace centipede {
namespace {

constexpr std::string_view alertsContext = "centipede alerts 1:";

/// Each key seals once, so the nonce may be the same.
AeadInput alertsUnder(const SecretKey& key) {
    return {.cipher = Cipher::ChaCha20Poly1305,
            .key = key,
            .nonce = {},
            .associated = asBytes(alertsContext)};
}

std::string signedText(const proto::SealedAlerts& sealed) {
    return std::string(alertsContext) + toString(sha256({asBytes(sealed.wrapped_key())})) +
           sealed.sealed();
}

} // namespace

Result<proto::SealedAlerts> sealAlerts(const proto::Overview& alerts, const SigningKey& authority,
                                       const PublicKey& reader, Random& random) {
    SecretKey key;
    random.fill(key.bytes);
    Bytes body = toBytes(alerts.SerializeAsString());
    body.resize(body.size() + tagSize);
    CENTIPEDE_CHECK(encryptInPlace(alertsUnder(key), body));
    CENTIPEDE_TRY(const Bytes wrapped, wrapKey(key, reader, asBytes(alertsContext)));
    proto::SealedAlerts sealed;
    sealed.set_wrapped_key(toString(wrapped));
    sealed.set_sealed(toString(body));
    CENTIPEDE_TRY(const Signature signature, authority.sign(asBytes(signedText(sealed))));
    sealed.set_signature(toString(signature));
    return sealed;
}

bool isSignedBy(const proto::SealedAlerts& sealed, const PublicKey& authority) {
    const auto signature = toArray<Signature>(sealed.signature());
    return signature && verifySignature(authority, asBytes(signedText(sealed)), *signature);
}

Result<proto::Overview> openAlerts(const proto::SealedAlerts& sealed, const ReadingKey& key) {
    const auto own = key.unwrap(asBytes(sealed.wrapped_key()), asBytes(alertsContext));
    Bytes body = toBytes(sealed.sealed());
    proto::Overview alerts;
    if (!own || body.size() < tagSize || !decryptInPlace(alertsUnder(*own), body) ||
        !alerts.ParseFromArray(body.data(), static_cast<int>(body.size() - tagSize))) {
        return fail(
            Fault::Refused,
            "archived alerts open only with the site's own reading key, in a coordinator's home");
    }
    return alerts;
}

} // namespace centipede
