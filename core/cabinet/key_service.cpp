#include "core/cabinet/key_service.hpp"

#include "core/crypto/deterministic.hpp"
#include "core/crypto/sharing.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

const char* const clueMark = "c";
const char* const committeeMark = "k";
constexpr std::size_t longestClue = 128;
constexpr std::size_t scalarBytes = 32;

std::string committeeKey(std::uint64_t generation) {
    return committeeMark + std::to_string(generation);
}

std::string dealingContext(std::uint64_t generation, std::string_view dealer) {
    return fmt::format("centipede dealing 1:{}:{}", generation, dealer);
}

std::optional<Scalar> scalarAt(std::string_view all, std::uint32_t place) {
    return all.size() == shortHashes * scalarBytes
               ? Scalar::parse(all.substr(place * scalarBytes, scalarBytes))
               : std::nullopt;
}

/// Checking each dealer's costs as much as checking the sum, so it is done only to lay blame.
std::string firstBadDealer(const proto::NodeRequest::Dealt& dealt,
                           std::span<const std::string> opened, std::uint32_t shortHash,
                           std::string_view self) {
    for (std::size_t at = 0; const proto::Dealing& dealing : dealt.dealings()) {
        const auto share = scalarAt(opened[at++], shortHash);
        const auto commitments = parseElements(dealing.commitments(static_cast<int>(shortHash)));
        if (!share || commitments.size() != dealt.deal().threshold() ||
            !isShareOf(commitments, self, *share)) {
            return dealing.dealer();
        }
    }
    return std::string(self);
}

} // namespace

Result<Scalar> KeyService::committeeShare(std::uint64_t generation, std::uint32_t shortHash) {
    const auto share = scalarAt(records_.get(committeeKey(generation)).value_or(""), shortHash);
    return share ? Result<Scalar>(*share)
                 : fail(Fault::NotFound, "it has no share of the committee's key");
}

Result<proto::NodeReply> KeyService::evaluate(const std::string& user,
                                              const proto::NodeRequest::Evaluate& request,
                                              SteadyTime now) {
    CENTIPEDE_CHECK(guesses_.spend(user, request.short_hash(), now));
    CENTIPEDE_TRY(const Scalar key,
                  request.generation() == 0
                      ? oprfKeyOf(own_.key, request.short_hash())
                      : committeeShare(request.generation(), request.short_hash()));
    proto::NodeReply reply;
    CENTIPEDE_TRY(*reply.mutable_evaluation(), evaluateBlinded(key, request.blinded(), random_));
    return reply;
}

Result<proto::NodeReply> KeyService::clue(const std::string& user,
                                          const proto::NodeRequest::Clue& request, SteadyTime now) {
    if (request.id().size() != sizeof(Hash) || request.record().size() > longestClue) {
        return fail(Fault::BadInput, "the clue is malformed");
    }
    const std::string key = clueMark + request.id();
    proto::NodeReply kept;
    kept.ParseFromString(records_.get(key).value_or(""));
    if (request.record().empty()) {
        return kept;
    }
    CENTIPEDE_CHECK(cluesLeft_.spend(user, asBytes(request.id()).front() % shortHashes, now));
    if (kept.values_size() >= mostCluesAlike) {
        kept.mutable_values()->erase(kept.values().begin());
    }
    kept.add_values(request.record());
    if (records_.size() >= mostRecords) {
        // Ids are random, so this is any one. Its file is only stored again if it is put again.
        for (const auto& [other, bytes] : records_.list(key.substr(0, 2), 1)) {
            CENTIPEDE_CHECK(records_.erase(other));
        }
    }
    CENTIPEDE_CHECK(records_.put(key, kept.SerializeAsString()));
    return proto::NodeReply();
}

Result<proto::NodeReply> KeyService::ownKeys() const {
    proto::NodeReply reply;
    for (std::uint32_t shortHash = 0; shortHash < shortHashes; ++shortHash) {
        CENTIPEDE_TRY(const Scalar key, oprfKeyOf(own_.key, shortHash));
        reply.mutable_keys()->append(asText(Element::of(key).bytes()));
    }
    return reply;
}

Result<proto::NodeReply> KeyService::deal(const proto::Deal& deal) {
    if (deal.threshold() < 2 || std::cmp_greater(deal.threshold(), deal.members_size()) ||
        std::cmp_greater(std::max(deal.members_size(), deal.dealers_size()), mostKeyNodes)) {
        return fail(Fault::BadInput, "the committee is impossible");
    }
    const std::vector<std::string> dealers(deal.dealers().begin(), deal.dealers().end());
    proto::NodeReply reply;
    proto::Dealing& dealing = *reply.mutable_dealing();
    std::vector<std::string> shares(static_cast<std::size_t>(deal.members_size()));
    for (std::uint32_t shortHash = 0; shortHash < shortHashes; ++shortHash) {
        Scalar part = Scalar::draw(random_);
        if (!dealers.empty()) {
            CENTIPEDE_TRY(part, committeeShare(deal.present_generation(), shortHash));
            part = part * weightOf(self(), dealers);
        }
        const Polynomial polynomial(part, deal.threshold(), random_);
        dealing.add_commitments(polynomial.commitments());
        for (std::size_t at = 0; const proto::Peer& member : deal.members()) {
            shares[at++] += asText(polynomial.shareOf(member.id()).bytes());
        }
    }
    for (std::size_t at = 0; const proto::Peer& member : deal.members()) {
        CENTIPEDE_TRY(*dealing.add_sealed(),
                      sealTo(toArray<PublicKey>(member.relay_key()).value_or(PublicKey()),
                             dealingContext(deal.generation(), self()), std::move(shares[at++]),
                             random_));
    }
    return reply;
}

Result<proto::NodeReply> KeyService::takeDealings(const proto::NodeRequest::Dealt& dealt) {
    const proto::Deal& deal = dealt.deal();
    std::vector<std::string> opened;
    for (const proto::Dealing& dealing : dealt.dealings()) {
        if (dealing.sealed_size() != 1 || dealing.commitments_size() != shortHashes ||
            opened.size() >= mostKeyNodes || deal.threshold() > mostKeyNodes) {
            return fail(Fault::BadInput, "a dealing is malformed");
        }
        opened.push_back(openSealed(relayKey_, dealingContext(deal.generation(), dealing.dealer()),
                                    dealing.sealed(0))
                             .value_or(""));
    }
    proto::NodeReply reply;
    std::string shares;
    for (std::uint32_t shortHash = 0; shortHash < shortHashes; ++shortHash) {
        Scalar share;
        std::vector<Element> sums(deal.threshold());
        for (std::size_t at = 0; const proto::Dealing& dealing : dealt.dealings()) {
            share = share + scalarAt(opened[at++], shortHash).value_or(Scalar());
            auto commitments = parseElements(dealing.commitments(static_cast<int>(shortHash)));
            commitments.resize(sums.size());
            std::ranges::transform(sums, commitments, sums.begin(), std::plus());
        }
        if (!isShareOf(sums, self(), share)) {
            reply.set_bad_dealer(firstBadDealer(dealt, opened, shortHash, self()));
            return reply;
        }
        shares += asText(share.bytes());
    }
    for (const std::string& key : records_.list(committeeMark) | std::views::keys) {
        CENTIPEDE_CHECK(key == committeeKey(deal.present_generation()) ? Status()
                                                                       : records_.erase(key));
    }
    CENTIPEDE_CHECK(records_.put(committeeKey(deal.generation()), shares));
    return reply;
}

} // namespace centipede::drive
