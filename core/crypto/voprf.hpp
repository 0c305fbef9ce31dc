// RFC 9497's verifiable oblivious pseudo-random function, as ristretto255-SHA512, one input at a
// time. Any thread.
#pragma once

#include "core/crypto/ristretto.hpp"

namespace centipede::voprf {

/// The RFC's DeriveKeyPair. The public key is `Element::of` this.
Scalar deriveKey(ByteView seed, std::string_view info);

Element blind(ByteView input, const Scalar& blinding);

struct Evaluated {
    Element element;
    std::string proof;
};

/// `nonce` must be fresh, secret and random.
Evaluated evaluate(const Scalar& key, const Element& blinded, const Scalar& nonce);

/// That the element is the blinded one under the key whose public half this is.
bool verify(const Element& publicKey, const Element& blinded, const Evaluated& evaluated);

/// For an element that has been verified.
WideHash finalize(ByteView input, const Scalar& blinding, const Element& evaluated);

} // namespace centipede::voprf
