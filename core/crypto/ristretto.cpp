#include "core/crypto/ristretto.hpp"

#include <sodium/crypto_core_ristretto255.h>
#include <sodium/crypto_hash_sha512.h>
#include <sodium/crypto_scalarmult_ristretto255.h>
#include <sodium/utils.h>

namespace centipede {

WideHash sha512(std::initializer_list<ByteView> pieces) {
    crypto_hash_sha512_state state;
    crypto_hash_sha512_init(&state);
    for (const ByteView piece : pieces) {
        crypto_hash_sha512_update(&state, piece.data(), piece.size());
    }
    WideHash hash{};
    crypto_hash_sha512_final(&state, hash.data());
    return hash;
}

WideHash expandMessage(ByteView message, std::string_view domain) {
    constexpr std::array<std::uint8_t, 128> padding{};
    constexpr std::array<std::uint8_t, 3> lengthAndZero{0, 64, 0};
    constexpr std::array<std::uint8_t, 1> first{1};
    const std::array domainLength{static_cast<std::uint8_t>(domain.size())};
    const WideHash seed = sha512({padding, message, lengthAndZero, asBytes(domain), domainLength});
    return sha512({seed, first, asBytes(domain), domainLength});
}

Scalar::~Scalar() {
    sodium_memzero(bytes_.data(), bytes_.size());
}

Scalar Scalar::one() {
    Scalar made;
    made.bytes_.front() = 1;
    return made;
}

Scalar Scalar::reduce(const WideHash& wide) {
    Scalar made;
    crypto_core_ristretto255_scalar_reduce(made.bytes_.data(), wide.data());
    return made;
}

std::optional<Scalar> Scalar::parse(std::string_view bytes) {
    WideHash wide{};
    if (bytes.size() != sizeof(bytes_)) {
        return std::nullopt;
    }
    std::ranges::copy(asBytes(bytes), wide.begin());
    const Scalar made = reduce(wide);
    return sodium_memcmp(made.bytes_.data(), wide.data(), bytes.size()) == 0 ? std::optional(made)
                                                                             : std::nullopt;
}

Scalar Scalar::inverse() const {
    Scalar made;
    return crypto_core_ristretto255_scalar_invert(made.bytes_.data(), bytes_.data()) == 0
               ? made
               : Scalar();
}

Scalar Scalar::operator+(const Scalar& other) const {
    Scalar made;
    crypto_core_ristretto255_scalar_add(made.bytes_.data(), bytes_.data(), other.bytes_.data());
    return made;
}

Scalar Scalar::operator-(const Scalar& other) const {
    Scalar made;
    crypto_core_ristretto255_scalar_sub(made.bytes_.data(), bytes_.data(), other.bytes_.data());
    return made;
}

Scalar Scalar::operator*(const Scalar& other) const {
    Scalar made;
    crypto_core_ristretto255_scalar_mul(made.bytes_.data(), bytes_.data(), other.bytes_.data());
    return made;
}

bool Scalar::operator==(const Scalar& other) const {
    return sodium_memcmp(bytes_.data(), other.bytes_.data(), bytes_.size()) == 0;
}

// libsodium reports a result that is the identity as a failure. Every Element is valid, so it has
// no other.

Element Element::of(const Scalar& scalar) {
    Element made;
    return crypto_scalarmult_ristretto255_base(made.bytes_.data(), scalar.bytes().data()) == 0
               ? made
               : Element();
}

Element Element::operator*(const Scalar& scalar) const {
    Element made;
    return crypto_scalarmult_ristretto255(made.bytes_.data(), scalar.bytes().data(),
                                          bytes_.data()) == 0
               ? made
               : Element();
}

Element Element::operator+(const Element& other) const {
    Element made;
    crypto_core_ristretto255_add(made.bytes_.data(), bytes_.data(), other.bytes_.data());
    return made;
}

Element Element::hashed(ByteView message, std::string_view domain) {
    Element made;
    crypto_core_ristretto255_from_hash(made.bytes_.data(), expandMessage(message, domain).data());
    return made;
}

std::optional<Element> Element::parse(std::string_view bytes) {
    Element made;
    made.bytes_ = toArray<decltype(bytes_)>(bytes).value_or(made.bytes_);
    // libsodium 1.0.18 ignores the top bit, which RFC 9496 does not allow to be set.
    const bool valid = made != Element() && made.bytes_.back() < 0x80 &&
                       crypto_core_ristretto255_is_valid_point(made.bytes_.data()) == 1;
    return valid ? std::optional(made) : std::nullopt;
}

} // namespace centipede
