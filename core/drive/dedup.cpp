#include "core/drive/dedup.hpp"

#include "core/base/text.hpp"
#include "core/crypto/primitives.hpp"
#include "core/crypto/voprf.hpp"

namespace centipede::drive {
namespace {

constexpr auto schemeNames =
    std::to_array<std::string_view>({"centralised", "semi-distributed", "distributed", "off"});

} // namespace

std::string_view nameOf(proto::DedupScheme scheme) {
    return schemeNames.at(std::min(static_cast<std::size_t>(scheme), schemeNames.size() - 1));
}

Result<proto::DedupScheme> parseScheme(std::string_view name) {
    const auto* const found =
        std::ranges::find(schemeNames, name == "centralized" ? "centralised" : name);
    if (found == schemeNames.end()) {
        return fail(Fault::BadInput,
                    "{} is not a scheme. Use centralised, semi-distributed, distributed or off",
                    quote(name));
    }
    return static_cast<proto::DedupScheme>(found - schemeNames.begin());
}

Result<Scalar> oprfKeyOf(const SigningKey& own, std::uint32_t shortHash) {
    CENTIPEDE_TRY(const SecretKey parent, own.seed());
    CENTIPEDE_TRY(const SecretKey seed, deriveKey(parent, asBytes("centipede oprf seed 1")));
    return voprf::deriveKey(seed.bytes, std::to_string(shortHash));
}

Result<proto::Evaluation> evaluateBlinded(const Scalar& key, std::string_view blinded,
                                          Random& random) {
    const std::optional<Element> element = Element::parse(blinded);
    if (!element) {
        return fail(Fault::BadInput, "the blinded element is malformed");
    }
    const voprf::Evaluated evaluated = voprf::evaluate(key, *element, Scalar::draw(random));
    proto::Evaluation evaluation;
    evaluation.set_element(toString(evaluated.element.bytes()));
    evaluation.set_proof(evaluated.proof);
    return evaluation;
}

Hash placeOnRing(std::string_view node) {
    return sha256({asBytes("centipede ring 1:"), asBytes(node)});
}

std::vector<std::size_t> followersOf(const Hash& place, std::span<const std::string> nodes,
                                     std::size_t count) {
    std::vector<std::tuple<bool, Hash, std::size_t>> ring;
    for (const std::string& node : nodes) {
        const Hash own = placeOnRing(node);
        ring.emplace_back(own < place, own, ring.size());
    }
    std::ranges::sort(ring);
    std::vector<std::size_t> followers;
    for (const auto& each : std::span(ring).first(std::min(count, ring.size()))) {
        followers.push_back(std::get<2>(each));
    }
    return followers;
}

Status GuessLimit::spend(const std::string& user, std::uint32_t shortHash, SteadyTime now) {
    if (shortHash >= shortHashes) {
        return fail(Fault::BadInput, "there is no such short hash");
    }
    if (!began_ || now - *began_ >= epoch) {
        began_ = now;
        spent_.clear();
    }
    std::size_t& own = spent_[{user, shortHash}];
    std::size_t& all = spent_[{"", shortHash}];
    if (own >= mostFromOne || all >= mostFromAll) {
        return fail(Fault::Refused, "the hourly limit against guessing is reached");
    }
    ++own;
    ++all;
    return {};
}

} // namespace centipede::drive
