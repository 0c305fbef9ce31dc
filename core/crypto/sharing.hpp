// Shamir's secret sharing over ristretto255's scalars, with Feldman's commitments, by which anyone
// can check a share. Any thread.
#pragma once

#include "core/crypto/ristretto.hpp"

#include <map>
#include <vector>

namespace centipede {

/// A party's share is the polynomial's value at the hash of its name, so no one can choose where.
class Polynomial {
public:
    /// Any `threshold` shares give the secret, and fewer say nothing of it.
    Polynomial(const Scalar& secret, std::size_t threshold, Random& random);

    [[nodiscard]] Scalar shareOf(std::string_view party) const;
    /// One element for each coefficient, the secret's first.
    [[nodiscard]] std::string commitments() const;

private:
    std::vector<Scalar> coefficients_;
};

/// Empty unless the bytes are all valid elements.
std::vector<Element> parseElements(std::string_view bytes);

/// The generator times that party's share.
Element publicShareOf(std::span<const Element> commitments, std::string_view party);
bool isShareOf(std::span<const Element> commitments, std::string_view party, const Scalar& share);

/// What that party's share is multiplied by, for the sum over `parties` to be the secret, or the
/// share of `target`. They must be distinct, and include it.
Scalar weightOf(std::string_view party, std::span<const std::string> parties,
                std::optional<std::string_view> target = std::nullopt);

/// By party. With fewer than the threshold, or a wrong one, it is some other value.
Scalar combineShares(const std::map<std::string, Scalar>& shares);
/// The same, in the exponent.
Element combineShares(const std::map<std::string, Element>& shares);

} // namespace centipede
