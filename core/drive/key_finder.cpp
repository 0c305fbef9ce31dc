#include "core/drive/key_finder.hpp"

#include "core/base/parallel.hpp"
#include "core/crypto/sharing.hpp"
#include "core/crypto/voprf.hpp"
#include "core/drive/blocks.hpp"
#include "core/drive/dedup.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

/// For the key nodes that are slow, once enough have answered.
constexpr Duration keyGrace = 300ms;
constexpr std::size_t clueMarkBytes = 8;

/// The paper's gamma, which tells one secret's shares from another's.
std::string markOf(const Scalar& shared) {
    return toString(sha256({asBytes("centipede clue mark 1:"), shared.bytes()}))
        .substr(0, clueMarkBytes);
}

std::unexpected<Error> tooFewKeyNodes(std::size_t answered, std::size_t needed,
                                      const std::vector<Pending>& calls) {
    return fail(Fault::Unavailable, "it takes {} key nodes, and {} answered{}", needed, answered,
                failureAmong(calls));
}

Result<Hash> hashOfBlock(const SourceFile& file, std::uint64_t block) {
    std::array<std::uint8_t, 64 * kibibyte> buffer{};
    Hasher hasher;
    const std::size_t size = bytesInBlock(file.size(), block);
    for (std::size_t done = 0; done < size; done += buffer.size()) {
        const ByteSpan piece = ByteSpan(buffer).first(std::min(size - done, buffer.size()));
        CENTIPEDE_CHECK(file.read(block * blockBytes + done, piece));
        hasher.add(piece);
    }
    return hasher.finish();
}

} // namespace

Result<Hash> dedupHashOf(const SourceFile& file, const PublicKey& authority,
                         const Progress& progress) {
    Hasher hasher;
    hasher.add(asBytes("centipede dedup 1:"));
    hasher.add(authority);
    constexpr std::uint64_t blocksAtOnce = 128;
    const std::uint64_t blocks = blocksIn(file.size());
    for (std::uint64_t first = 0; first < blocks; first += blocksAtOnce) {
        CENTIPEDE_CHECK(progress.step("Looking for a stored copy", static_cast<std::size_t>(first),
                                      static_cast<std::size_t>(blocks)));
        std::vector<Hash> hashes(static_cast<std::size_t>(std::min(blocks - first, blocksAtOnce)));
        CENTIPEDE_CHECK(runInParallel(hashes.size(), [&](std::size_t at) {
            return hashOfBlock(file, first + at).transform([&](const Hash& hash) {
                hashes[at] = hash;
            });
        }));
        for (const Hash& hash : hashes) {
            hasher.add(hash);
        }
    }
    return hasher.finish();
}

KeyFinder::KeyFinder(Client& client, const Hash& hash)
    : client_(client),
      hash_(hash),
      shortHash_(sha256({asBytes("centipede short hash 1:"), hash}).front() % shortHashes),
      blinding_(Scalar::draw(client.random())),
      blinded_(voprf::blind(hash, blinding_)) {}

proto::NodeRequest KeyFinder::evaluation(std::uint64_t generation) const {
    proto::NodeRequest request;
    request.mutable_evaluate()->set_short_hash(shortHash_);
    request.mutable_evaluate()->set_blinded(toString(blinded_.bytes()));
    request.mutable_evaluate()->set_generation(generation);
    return request;
}

std::optional<Element> KeyFinder::verified(const std::string& publicKey,
                                           const proto::Evaluation& evaluation) const {
    const auto key = Element::parse(publicKey);
    const auto element = Element::parse(evaluation.element());
    return key && element && voprf::verify(*key, blinded_, {*element, evaluation.proof()})
               ? element
               : std::nullopt;
}

std::optional<Element> KeyFinder::verified(const proto::KeyRoll::Member& member,
                                           const Call& call) const {
    return call.isGood() ? verified(member.keys(), (*call.reply)->evaluation()) : std::nullopt;
}

Status KeyFinder::addVerified(const Members& members, const std::vector<Pending>& calls,
                              std::map<std::string, Element>& parts) const {
    std::vector<std::optional<Element>> found(calls.size());
    CENTIPEDE_CHECK(runInParallel(calls.size(), [&](std::size_t at) {
        if (!parts.contains(calls[at]->node)) {
            found[at] = verified(*members[at], *calls[at]);
        }
        return Status();
    }));
    for (std::size_t at = 0; at < calls.size(); ++at) {
        if (found[at]) {
            parts.emplace(calls[at]->node, *found[at]);
        }
    }
    return {};
}

std::vector<std::size_t> KeyFinder::ringFrom(const proto::KeyRoll& roll, ByteView seed) {
    std::vector<std::string> ids;
    for (const proto::KeyRoll::Member& member : roll.ring()) {
        ids.push_back(member.peer().id());
    }
    keyNodes_ = std::min(ids.size(), mostKeyNodes);
    threshold_ = thresholdOf(keyNodes_);
    return followersOf(sha256({asBytes("centipede place 1:"), seed}), ids, keyNodes_);
}

void KeyFinder::keepAround(const proto::KeyRoll& roll, const WideHash& tag) {
    for (const std::size_t at : ringFrom(roll, tag)) {
        keepers_.push_back({roll.ring(static_cast<int>(at)).peer(), toString(tag)});
    }
}

Status KeyFinder::askCoordinator(const proto::DriveReply& reply) {
    const std::optional<Element> element = verified(reply.roll().keys(), reply.evaluation());
    if (!element) {
        return fail(Fault::Corrupt, "the coordinator's blind tag fails its proof");
    }
    keepAround(reply.roll(), voprf::finalize(hash_, blinding_, *element));
    return {};
}

Status KeyFinder::askCommittee(const proto::KeyRoll& roll) {
    if (roll.committee().empty()) {
        return fail(Fault::Unavailable, "the key nodes have yet to make their key");
    }
    // Any t will do, so the others are asked only when one of those fails or is slow.
    Members members;
    for (const proto::KeyRoll::Member& member : roll.committee()) {
        members.push_back(&member);
    }
    SeededRandom(shortHash_).shuffle(members);
    std::vector<Pending> calls;
    std::map<std::string, Element> parts;
    for (const std::size_t asked :
         {std::min<std::size_t>(roll.threshold(), members.size()), members.size()}) {
        if (parts.size() >= roll.threshold()) {
            break;
        }
        while (calls.size() < asked) {
            calls.push_back(
                client_.call(members[calls.size()]->peer(), evaluation(roll.generation())));
        }
        if (asked < members.size()) {
            CENTIPEDE_CHECK(client_.wait(
                [&] {
                    return std::ranges::all_of(
                        calls, [](const Pending& each) { return each->reply.has_value(); });
                },
                keyGrace));
        } else {
            CENTIPEDE_CHECK(client_.gather(calls, roll.threshold(), keyGrace));
        }
        CENTIPEDE_CHECK(addVerified(members, calls, parts));
    }
    if (parts.size() < roll.threshold()) {
        return tooFewKeyNodes(parts.size(), roll.threshold(), calls);
    }
    keepAround(roll, voprf::finalize(hash_, blinding_, combineShares(parts)));
    return {};
}

/// Each node's output names the clue at the next, so that none has both its key and a value of it.
Status KeyFinder::askRing(const proto::KeyRoll& roll) {
    Members members;
    std::vector<Pending> calls;
    for (const std::size_t at : ringFrom(roll, hash_)) {
        members.push_back(&roll.ring(static_cast<int>(at)));
        calls.push_back(client_.call(members.back()->peer(), evaluation(0)));
    }
    CENTIPEDE_CHECK(client_.gather(calls, threshold_, keyGrace));
    std::vector<std::string> tags(calls.size());
    CENTIPEDE_CHECK(runInParallel(calls.size(), [&](std::size_t at) {
        if (const auto element = verified(*members[at], *calls[at])) {
            tags[at] = toString(voprf::finalize(hash_, blinding_, *element));
        }
        return Status();
    }));
    for (std::size_t at = 0; at < calls.size(); ++at) {
        if (!tags[at].empty()) {
            keepers_.push_back({members[(at + 1) % members.size()]->peer(), tags[at]});
        }
    }
    return keepers_.size() < threshold_ ? tooFewKeyNodes(keepers_.size(), threshold_, calls)
                                        : Status();
}

Status KeyFinder::nameClues() {
    proto::DriveRequest request = requestTo(proto::DriveRequest::KEYS);
    request.set_short_hash(shortHash_);
    request.set_blinded(toString(blinded_.bytes()));
    CENTIPEDE_TRY(const proto::DriveReply reply, client_.ask(request));
    if (std::cmp_less(reply.roll().ring_size(), fewestKeyNodes)) {
        return fail(Fault::Unavailable, "it takes {} key nodes, and the site has {}",
                    fewestKeyNodes, reply.roll().ring_size());
    }
    switch (reply.scheme()) {
    case proto::CENTRALISED:
        return askCoordinator(reply);
    case proto::SEMI_DISTRIBUTED:
        return askCommittee(reply.roll());
    case proto::DISTRIBUTED:
        return askRing(reply.roll());
    default:
        return fail(Fault::Refused, "it has just been switched off");
    }
}

SecretKey KeyFinder::secretOf(const Keeper& keeper, std::string_view purpose) const {
    SecretKey secret;
    secret.bytes =
        sha256({asBytes(purpose), asBytes(keeper.tag), hash_, asBytes(keeper.node.id())});
    return secret;
}

Scalar KeyFinder::fileSecretFrom(const Scalar& shared) const {
    return Scalar::hashed(asBytes(toString(shared.bytes()) + toString(hash_)),
                          "centipede file secret 1");
}

Result<std::vector<Scalar>> KeyFinder::findSecrets() {
    std::vector<Pending> calls;
    for (const Keeper& keeper : keepers_) {
        proto::NodeRequest request;
        request.mutable_clue()->set_id(toString(secretOf(keeper, "centipede clue id 1:").bytes));
        calls.push_back(client_.call(keeper.node, request));
    }
    CENTIPEDE_TRY(const std::vector<Pending> reached, client_.gather(calls, threshold_, keyGrace));
    std::map<std::string, std::map<std::string, Scalar>> byMark;
    for (std::size_t at = 0; at < calls.size(); ++at) {
        if (!calls[at]->isGood()) {
            continue;
        }
        CENTIPEDE_TRY(const SivKey key,
                      SivKey::derive(secretOf(keepers_[at], "centipede clue key 1:"), "clue"));
        for (const std::string& record : (*calls[at]->reply)->values() | std::views::take(8)) {
            const std::string clue =
                key.open("clue", record).value_or(std::string(clueMarkBytes, ' '));
            if (const auto share =
                    Scalar::parse(clue.substr(std::min(clue.size(), clueMarkBytes)))) {
                byMark[clue.substr(0, clueMarkBytes)].emplace(calls[at]->node, *share);
            }
        }
    }
    std::vector<Scalar> secrets;
    for (const auto& [mark, shares] : byMark) {
        if (const Scalar shared = combineShares(shares); markOf(shared) == mark) {
            secrets.push_back(fileSecretFrom(shared));
        }
    }
    known_ = !secrets.empty();
    if (!known_ && reached.size() < threshold_) {
        return tooFewKeyNodes(reached.size(), threshold_, calls);
    }
    if (!known_) {
        CENTIPEDE_TRY(secrets.emplace_back(), leaveClues(reached));
    }
    return secrets;
}

Result<Scalar> KeyFinder::leaveClues(const std::vector<Pending>& reached) {
    const Scalar shared = Scalar::draw(client_.random());
    const Polynomial polynomial(shared, threshold_, client_.random());
    std::vector<Pending> calls;
    for (const Keeper& keeper : keepers_) {
        if (!std::ranges::contains(reached, keeper.node.id(), &Call::node)) {
            continue;
        }
        CENTIPEDE_TRY(const SivKey key,
                      SivKey::derive(secretOf(keeper, "centipede clue key 1:"), "clue"));
        proto::NodeRequest request;
        request.mutable_clue()->set_id(toString(secretOf(keeper, "centipede clue id 1:").bytes));
        CENTIPEDE_TRY(*request.mutable_clue()->mutable_record(),
                      key.seal("clue", markOf(shared) +
                                           toString(polynomial.shareOf(keeper.node.id()).bytes())));
        calls.push_back(client_.call(keeper.node, request));
    }
    CENTIPEDE_TRY(const std::vector<Pending> left, client_.gather(calls, threshold_, keyGrace));
    if (left.size() < threshold_) {
        return tooFewKeyNodes(left.size(), threshold_, calls);
    }
    return fileSecretFrom(shared);
}

} // namespace centipede::drive
