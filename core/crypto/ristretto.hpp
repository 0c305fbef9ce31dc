// libsodium's ristretto255 group, as plain values. Any thread.
#pragma once

#include "core/base/random.hpp"

#include <array>
#include <optional>

namespace centipede {

using WideHash = std::array<std::uint8_t, 64>;

/// SHA-512 of the pieces, end to end.
WideHash sha512(std::initializer_list<ByteView> pieces);
/// RFC 9380's expand_message_xmd, for 64 bytes. The domain has at most 255.
WideHash expandMessage(ByteView message, std::string_view domain);

/// It wipes itself. The default is zero.
class Scalar {
public:
    Scalar() = default;
    Scalar(const Scalar&) = default;
    Scalar& operator=(const Scalar&) = default;
    ~Scalar();

    static Scalar one();
    static Scalar draw(Random& random) { return reduce(random.draw<WideHash>()); }
    static Scalar hashed(ByteView message, std::string_view domain) {
        return reduce(expandMessage(message, domain));
    }
    /// Nothing unless the bytes are canonical.
    static std::optional<Scalar> parse(std::string_view bytes);

    [[nodiscard]] ByteView bytes() const { return bytes_; }
    /// Zero for zero.
    [[nodiscard]] Scalar inverse() const;
    Scalar operator+(const Scalar& other) const;
    Scalar operator-(const Scalar& other) const;
    Scalar operator*(const Scalar& other) const;
    /// In constant time.
    bool operator==(const Scalar& other) const;

private:
    static Scalar reduce(const WideHash& wide);

    std::array<std::uint8_t, 32> bytes_{};
};

/// The default is the identity.
class Element {
public:
    static constexpr std::size_t size = 32;

    /// That many times the generator.
    static Element of(const Scalar& scalar);
    static Element hashed(ByteView message, std::string_view domain);
    /// Nothing for the identity, or for bytes that are no element.
    static std::optional<Element> parse(std::string_view bytes);

    [[nodiscard]] ByteView bytes() const { return bytes_; }
    Element operator+(const Element& other) const;
    Element operator*(const Scalar& scalar) const;
    bool operator==(const Element&) const = default;

private:
    std::array<std::uint8_t, size> bytes_{};
};

} // namespace centipede
