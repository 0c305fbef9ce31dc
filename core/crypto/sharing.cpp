#include "core/crypto/sharing.hpp"

#include <ranges>

namespace centipede {
namespace {

Scalar pointOf(std::string_view party) {
    return Scalar::hashed(asBytes(party), "centipede share point 1");
}

Scalar lagrangeWeight(const Scalar& own, std::span<const Scalar> points, const Scalar& target) {
    Scalar above = Scalar::one();
    Scalar below = Scalar::one();
    for (const Scalar& other : points) {
        if (other != own) {
            above = above * (target - other);
            below = below * (own - other);
        }
    }
    return above * below.inverse();
}

template <class Value>
Value interpolate(const std::map<std::string, Value>& shares) {
    std::vector<Scalar> points;
    std::ranges::transform(shares | std::views::keys, std::back_inserter(points), pointOf);
    Value sum;
    for (auto point = points.begin(); const Value& share : shares | std::views::values) {
        sum = sum + share * lagrangeWeight(*point++, points, Scalar());
    }
    return sum;
}

template <class Value>
Value valueAt(std::span<const Value> coefficients, const Scalar& point) {
    Value value;
    for (const Value& coefficient : coefficients | std::views::reverse) {
        value = value * point + coefficient;
    }
    return value;
}

} // namespace

Polynomial::Polynomial(const Scalar& secret, std::size_t threshold, Random& random)
    : coefficients_{secret} {
    while (coefficients_.size() < threshold) {
        coefficients_.push_back(Scalar::draw(random));
    }
}

Scalar Polynomial::shareOf(std::string_view party) const {
    return valueAt<Scalar>(coefficients_, pointOf(party));
}

std::string Polynomial::commitments() const {
    std::string bytes;
    for (const Scalar& coefficient : coefficients_) {
        bytes += asText(Element::of(coefficient).bytes());
    }
    return bytes;
}

std::vector<Element> parseElements(std::string_view bytes) {
    std::vector<Element> elements;
    for (; !bytes.empty(); bytes.remove_prefix(Element::size)) {
        const std::optional<Element> element = Element::parse(bytes.substr(0, Element::size));
        if (!element) {
            return {};
        }
        elements.push_back(*element);
    }
    return elements;
}

Element publicShareOf(std::span<const Element> commitments, std::string_view party) {
    return valueAt(commitments, pointOf(party));
}

bool isShareOf(std::span<const Element> commitments, std::string_view party, const Scalar& share) {
    return !commitments.empty() && Element::of(share) == publicShareOf(commitments, party);
}

Scalar weightOf(std::string_view party, std::span<const std::string> parties,
                std::optional<std::string_view> target) {
    std::vector<Scalar> points;
    std::ranges::transform(parties, std::back_inserter(points), pointOf);
    return lagrangeWeight(pointOf(party), points, target ? pointOf(*target) : Scalar());
}

Scalar combineShares(const std::map<std::string, Scalar>& shares) {
    return interpolate(shares);
}

Element combineShares(const std::map<std::string, Element>& shares) {
    return interpolate(shares);
}

} // namespace centipede
