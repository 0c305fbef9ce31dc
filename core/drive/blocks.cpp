#include "core/drive/blocks.hpp"

#include "core/base/random.hpp"
#include "core/crypto/voprf.hpp"

namespace centipede::drive {
namespace {

constexpr std::size_t mostSamples = 24;
/// Blocks are dated long ago, so that holders never take one for footage that is on its way.
constexpr WallTime blocksBegin = earliestTime + 1s;

/// The cipher needs at least a byte.
std::size_t bodySizeOf(std::uint64_t fileBytes, std::uint64_t block) {
    return std::max<std::size_t>(bytesInBlock(fileBytes, block), 1) + tagSize;
}

std::string blockContext(std::uint64_t fileBytes, std::uint64_t block) {
    return fmt::format("centipede block 1:{}:{}", fileBytes, block);
}

std::string tagOfBlocks(std::string_view blockHashes) {
    return toString(sha256({asBytes("centipede cipher tag 1:"), asBytes(blockHashes)}));
}

Element claimantOf(const DocketId& content, std::string_view user) {
    return Element::hashed(asBytes(toString(content) + std::string(user)), "centipede claimant 1");
}

} // namespace

std::uint64_t blocksIn(std::uint64_t fileBytes) {
    return std::max<std::uint64_t>((fileBytes + blockBytes - 1) / blockBytes, 1);
}

std::size_t bytesInBlock(std::uint64_t fileBytes, std::uint64_t block) {
    return static_cast<std::size_t>(
        std::min<std::uint64_t>(fileBytes - block * blockBytes, blockBytes));
}

ByteView CodedBlock::shard(std::size_t index) const {
    const std::size_t size = shards.size() / hashes.size();
    return ByteView(shards).subspan(index * size, size);
}

Result<BlockCoder> BlockCoder::make(const Scalar& secret, Code code, std::uint64_t fileBytes) {
    SecretKey parent;
    std::ranges::copy(secret.bytes(), parent.bytes.begin());
    CENTIPEDE_TRY(const SivKey key, SivKey::derive(parent, "centipede file key 1"));
    CENTIPEDE_TRY(const SecretKey tagKey, deriveKey(parent, asBytes("centipede key tag 1")));
    return BlockCoder(key, tagKey, code, fileBytes);
}

Result<CodedBlock> BlockCoder::seal(std::uint64_t block,
                                    const std::function<Status(ByteSpan)>& read) const {
    const std::size_t body = bodySizeOf(fileBytes_, block);
    CodedBlock coded{.shards = Bytes(coder_.code().n * coder_.shardSize(body)),
                     .hashes = std::vector<Hash>(coder_.code().n)};
    CENTIPEDE_CHECK(read(ByteSpan(coded.shards).first(bytesInBlock(fileBytes_, block))));
    CENTIPEDE_CHECK(
        key_.sealInPlace(blockContext(fileBytes_, block), ByteSpan(coded.shards).first(body)));
    coder_.encode(coded.shards);
    for (std::size_t index = 0; index < coded.hashes.size(); ++index) {
        coded.hashes[index] = sha256({coded.shard(index)});
    }
    return coded;
}

Result<Bytes> BlockCoder::open(std::uint64_t block, std::span<const Shard> shards) const {
    std::vector<NumberedShard> numbered;
    for (const Shard& shard : shards) {
        numbered.push_back({.index = shard.index, .bytes = asBytes(shard.data)});
    }
    CENTIPEDE_TRY(Bytes body, coder_.decode(numbered));
    body.resize(bodySizeOf(fileBytes_, block));
    CENTIPEDE_CHECK(key_.openInPlace(blockContext(fileBytes_, block), body));
    body.resize(bytesInBlock(fileBytes_, block));
    return body;
}

std::string BlockCoder::keyTagFor(std::string_view cipherTag) const {
    return toString(sha256({tagKey_.bytes, sha256({asBytes(cipherTag)})}));
}

void CipherTag::add(std::span<const Hash> shardHashes) {
    Hasher hasher;
    for (const Hash& hash : shardHashes) {
        hasher.add(hash);
    }
    blockHashes_ += asText(hasher.finish());
}

std::string CipherTag::finish() const {
    return tagOfBlocks(blockHashes_);
}

PartHeader headerOfBlock(const Docket& content, Code code, std::uint64_t block) {
    const WallTime from = blocksBegin + std::chrono::milliseconds(block);
    return {.camera = ownerOf(content.drawer),
            .run = content.id,
            .sequence = block,
            .runStart = blocksBegin,
            .time = {from, from + 1ms},
            .code = code,
            .cipher = Cipher::Aes256Siv,
            .bodySize = bodySizeOf(content.content().size(), block)};
}

bool isBlockOf(const SignedHeader& header, const Docket& content, Code code) {
    if (header->sequence >= blocksIn(content.content().size())) {
        return false;
    }
    const auto fixed = [](const PartHeader& each) {
        return std::tie(each.camera, each.run, each.runStart, each.time, each.code, each.bodySize);
    };
    const PartHeader wanted = headerOfBlock(content, code, header->sequence);
    return fixed(*header) == fixed(wanted) && header->combined.empty() &&
           asText(header->signer) == content.content().signer() && header.isAuthentic();
}

std::set<std::pair<std::uint64_t, std::size_t>> samplesFor(std::string_view challenge,
                                                           std::uint64_t fileBytes, Code code) {
    const Hash hash = sha256({asBytes(challenge)});
    SeededRandom draws(std::uint64_t{loadBigEndian32(hash)} << 32U |
                       loadBigEndian32(ByteView(hash).subspan(4)));
    const auto blocks = static_cast<std::size_t>(blocksIn(fileBytes));
    std::set<std::pair<std::uint64_t, std::size_t>> samples;
    while (samples.size() < std::min(mostSamples, blocks * code.k)) {
        const std::size_t drawn = draws.below(blocks * code.k);
        samples.emplace(drawn / code.k, drawn % code.k);
    }
    return samples;
}

bool provesPossession(const proto::Possession& proof, std::string_view challenge,
                      const Docket& content, Code code) {
    const std::uint64_t size = content.content().size();
    const auto samples = samplesFor(challenge, size, code);
    const auto isAt = [](std::string_view list, std::uint64_t place, std::string_view preimage) {
        return list.substr(static_cast<std::size_t>(place) * sizeof(Hash), sizeof(Hash)) ==
               asText(sha256({asBytes(preimage)}));
    };
    bool proved = proof.block_hashes().size() == blocksIn(size) * sizeof(Hash) &&
                  tagOfBlocks(proof.block_hashes()) == content.content().cipher_tag() &&
                  std::cmp_equal(proof.samples_size(), samples.size());
    for (int at = 0; const auto& [block, shard] : samples) {
        proved = proved && proof.samples(at).hashes().size() == code.n * sizeof(Hash) &&
                 isAt(proof.block_hashes(), block, proof.samples(at).hashes()) &&
                 isAt(proof.samples(at).hashes(), shard, proof.samples(at).shard());
        ++at;
    }
    return proved;
}

proto::Evaluation proveSecret(const Scalar& secret, const DocketId& content, std::string_view user,
                              Random& random) {
    const voprf::Evaluated evaluated =
        voprf::evaluate(secret, claimantOf(content, user), Scalar::draw(random));
    proto::Evaluation proof;
    proof.set_element(toString(evaluated.element.bytes()));
    proof.set_proof(evaluated.proof);
    return proof;
}

bool provesSecret(const proto::Evaluation& proof, const Docket& content, std::string_view user) {
    const auto key = Element::parse(content.content().commitments().substr(0, Element::size));
    const auto element = Element::parse(proof.element());
    return key && element &&
           voprf::verify(*key, claimantOf(content.id, user), {*element, proof.proof()});
}

} // namespace centipede::drive
