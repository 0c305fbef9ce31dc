#include "core/crypto/voprf.hpp"

namespace centipede::voprf {
namespace {

std::string domainFor(std::string_view purpose) {
    return std::string(purpose) + "OPRFV1-\x01-ristretto255-SHA512";
}

/// Each piece after its length in two bytes.
std::string transcript(std::initializer_list<ByteView> pieces) {
    std::string text;
    for (const ByteView piece : pieces) {
        text += static_cast<char>(piece.size() >> 8U);
        text += static_cast<char>(piece.size() & 0xffU);
        text += asText(piece);
    }
    return text;
}

Scalar hashToScalar(const std::string& text) {
    return Scalar::hashed(asBytes(text), domainFor("HashToScalar-"));
}

/// The RFC's M and Z.
std::pair<Element, Element> composites(const Element& publicKey, const Element& blinded,
                                       const Element& evaluated) {
    const WideHash seed =
        sha512({asBytes(transcript({publicKey.bytes(), asBytes(domainFor("Seed-"))}))});
    const std::string placeInBatch(2, '\0');
    const Scalar weight =
        hashToScalar(transcript({seed}) + placeInBatch +
                     transcript({blinded.bytes(), evaluated.bytes()}) + "Composite");
    return {blinded * weight, evaluated * weight};
}

Scalar challengeOf(const Element& publicKey, const std::pair<Element, Element>& composite,
                   const Element& onGenerator, const Element& onComposite) {
    return hashToScalar(
        transcript({publicKey.bytes(), composite.first.bytes(), composite.second.bytes(),
                    onGenerator.bytes(), onComposite.bytes()}) +
        "Challenge");
}

} // namespace

Scalar deriveKey(ByteView seed, std::string_view info) {
    Scalar key;
    for (char counter = 0; key == Scalar(); ++counter) {
        key = Scalar::hashed(asBytes(toString(seed) + transcript({asBytes(info)}) + counter),
                             domainFor("DeriveKeyPair"));
    }
    return key;
}

Element blind(ByteView input, const Scalar& blinding) {
    return Element::hashed(input, domainFor("HashToGroup-")) * blinding;
}

Evaluated evaluate(const Scalar& key, const Element& blinded, const Scalar& nonce) {
    const Element publicKey = Element::of(key);
    const Element evaluated = blinded * key;
    const auto composite = composites(publicKey, blinded, evaluated);
    const Scalar challenge =
        challengeOf(publicKey, composite, Element::of(nonce), composite.first * nonce);
    return {evaluated, toString(challenge.bytes()) + toString((nonce - challenge * key).bytes())};
}

bool verify(const Element& publicKey, const Element& blinded, const Evaluated& evaluated) {
    const std::string_view proof = evaluated.proof;
    const auto challenge = Scalar::parse(proof.substr(0, proof.size() / 2));
    const auto response = Scalar::parse(proof.substr(proof.size() / 2));
    if (!challenge || !response) {
        return false;
    }
    const auto composite = composites(publicKey, blinded, evaluated.element);
    return *challenge == challengeOf(publicKey, composite,
                                     Element::of(*response) + publicKey * *challenge,
                                     composite.first * *response + composite.second * *challenge);
}

WideHash finalize(ByteView input, const Scalar& blinding, const Element& evaluated) {
    const Element unblinded = evaluated * blinding.inverse();
    return sha512({asBytes(transcript({input, unblinded.bytes()})), asBytes("Finalize")});
}

} // namespace centipede::voprf
