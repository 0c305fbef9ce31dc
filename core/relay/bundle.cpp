#include "core/relay/bundle.hpp"

namespace centipede {
namespace {

constexpr std::string_view bundleContext = "centipede bundle 1:";
constexpr std::string_view replyContext = "centipede reply 1:";
constexpr std::size_t mostLabelBytes = kibibyte;
constexpr std::size_t mostSourcesKnown = 4096;

BundleId shortHash(std::initializer_list<ByteView> pieces) {
    BundleId start{};
    std::ranges::copy_n(sha256(pieces).begin(), start.size(), start.begin());
    return start;
}

ByteSpan writable(std::string& text) {
    return {reinterpret_cast<std::uint8_t*>(text.data()), text.size()};
}

std::string signedIn(const proto::Bundle& bundle) {
    return std::string(bundleContext) + toString(sha256({asBytes(bundle.sealed())})) +
           bundle.label();
}

/// It seals one payload, so its nonce may be fixed. The label is bound to it, so that no other node
/// can sign it as its own.
Status cipherPayload(Status (*cipher)(const AeadInput&, ByteSpan), const SecretKey& key,
                     const proto::Label& label, std::string& text) {
    CENTIPEDE_TRY(const SecretKey own, deriveKey(key, asBytes(bundleContext)));
    const BundleId id = idOf(label);
    return cipher({.cipher = Cipher::ChaCha20Poly1305, .key = own, .nonce = {}, .associated = id},
                  writable(text));
}

} // namespace

Result<ReadingKey> relayKeyOf(const SigningKey& key) {
    CENTIPEDE_TRY(const SecretKey seed, key.seed());
    return deriveKey(seed, asBytes("centipede relay key 1:")).and_then(ReadingKey::fromSeed);
}

BundleId idOf(const proto::Label& label) {
    return shortHash({asBytes(label.lock()), asBytes(label.source())});
}

bool unlocks(const proto::Receipt& receipt, const BundleId& lock) {
    return receipt.secret().size() == lock.size() && shortHash({asBytes(receipt.secret())}) == lock;
}

Result<std::string> BundleKey::secret() const {
    CENTIPEDE_TRY(const SecretKey derived, deriveKey(key_, asBytes("centipede receipt 1:")));
    return toString(ByteView(derived.bytes).first(BundleId().size()));
}

Result<std::pair<BundleKey, proto::Bundle>>
BundleKey::seal(proto::Label& label, std::string payload, const SigningKey& source,
                const PublicKey& destination, Random& random) {
    if (payload.size() + tagSize > mostBundleBytes) {
        return fail(Fault::BadInput, "a bundle holds at most {} MiB", mostBundleBytes / mebibyte);
    }
    SecretKey key;
    random.fill(key.bytes);
    CENTIPEDE_TRY(const std::string secret, BundleKey(key).secret());
    CENTIPEDE_TRY(const Bytes wrapped, wrapKey(key, destination, asBytes(bundleContext)));
    label.set_lock(toString(shortHash({asBytes(secret)})));
    label.set_wrapped_key(toString(wrapped));
    payload.resize(payload.size() + tagSize);
    CENTIPEDE_CHECK(cipherPayload(encryptInPlace, key, label, payload));
    proto::Bundle bundle;
    bundle.set_label(label.SerializeAsString());
    bundle.set_sealed(std::move(payload));
    CENTIPEDE_TRY(const Signature signature, source.sign(asBytes(signedIn(bundle))));
    bundle.set_signature(toString(signature));
    return std::pair(BundleKey(key), std::move(bundle));
}

Result<std::pair<BundleKey, std::string>>
BundleKey::open(const proto::Label& label, std::string sealed, const ReadingKey& destination) {
    CENTIPEDE_TRY(const SecretKey key,
                  destination.unwrap(asBytes(label.wrapped_key()), asBytes(bundleContext)));
    CENTIPEDE_CHECK(cipherPayload(decryptInPlace, key, label, sealed));
    sealed.resize(sealed.size() - tagSize);
    return std::pair(BundleKey(key), std::move(sealed));
}

Result<proto::Receipt> BundleKey::receipt(const BundleId& id, std::string reply,
                                          Random& random) const {
    proto::Receipt receipt;
    receipt.set_id(toString(id));
    CENTIPEDE_TRY(*receipt.mutable_secret(), secret());
    if (reply.empty() || reply.size() + tagSize + Nonce().size() > mostReplyBytes) {
        return receipt;
    }
    // A bundle that comes twice may be answered differently.
    const auto nonce = random.draw<Nonce>();
    CENTIPEDE_TRY(const SecretKey own, deriveKey(key_, asBytes(replyContext)));
    reply.resize(reply.size() + tagSize);
    CENTIPEDE_CHECK(encryptInPlace({Cipher::ChaCha20Poly1305, own, nonce, {}}, writable(reply)));
    receipt.set_reply(toString(nonce) + reply);
    return receipt;
}

std::optional<std::string> BundleKey::replyIn(const proto::Receipt& receipt) const {
    const std::size_t nonceBytes = Nonce().size();
    const auto nonce = toArray<Nonce>(receipt.reply().substr(0, nonceBytes));
    const auto own = deriveKey(key_, asBytes(replyContext));
    if (!nonce || !own || receipt.reply().size() < nonceBytes + tagSize) {
        return std::nullopt;
    }
    std::string reply = receipt.reply().substr(nonceBytes);
    return decryptInPlace({Cipher::ChaCha20Poly1305, *own, *nonce, {}}, writable(reply))
               ? std::optional(reply.substr(0, reply.size() - tagSize))
               : std::nullopt;
}

Result<BundleChecker::Checked> BundleChecker::check(const proto::Bundle& bundle,
                                                    const Certificate& from) {
    proto::Label label;
    const auto signature = toArray<Signature>(bundle.signature());
    if (!signature || bundle.label().size() > mostLabelBytes ||
        !label.ParseFromString(bundle.label()) || label.lock().size() != BundleId().size() ||
        label.destination().size() > CameraId::maxBytes ||
        std::chrono::seconds(label.life_seconds()) > longestBundleLife ||
        bundle.sealed().size() < tagSize || bundle.sealed().size() > mostBundleBytes) {
        return fail(Fault::Corrupt, "the bundle is malformed");
    }
    const Identity named{Role::Node, label.source()};
    if (sources_.size() >= mostSourcesKnown) {
        sources_.clear();
    }
    if (from.identity() == named) {
        sources_.insert_or_assign(named.name, from);
    } else if (!bundle.certificate().empty()) {
        const auto shown = Certificate::fromDer(asBytes(bundle.certificate()));
        if (shown && shown->identity() == named && shown->isIssuedBy(authority_)) {
            sources_.insert_or_assign(named.name, *shown);
        }
    }
    const auto source = sources_.find(named.name);
    if (source == sources_.end() ||
        !verifySignature(source->second.publicKey(), asBytes(signedIn(bundle)), *signature)) {
        return fail(Fault::Corrupt, "the bundle is not as its source signed it");
    }
    return Checked{std::move(label), source->second};
}

} // namespace centipede
