#include "core/part/sealing.hpp"

#include "core/coding/pieces.hpp"
#include "core/part/messages.hpp"
#include "core/proto/part.pb.h"

namespace centipede {
namespace {

constexpr std::size_t lengthPrefix = 4;

std::string readerTag(const PublicKey& reader) {
    return toString(ByteView(reader).first(8));
}

/// Binds a wrapped key to its camera and run.
std::string runContext(const CameraId& camera, const RunId& run) {
    return fmt::format("centipede content key 1:{}:{}", toHex(run), camera.text());
}

/// Derives the part's key, and binds the ciphertext to its place.
std::string partContext(const PartHeader& header) {
    return fmt::format("centipede part key 1:{}:{}:{}", toHex(header.run), header.sequence,
                       header.camera.text());
}

Hash commitmentTo(const SecretKey& partKey) {
    return sha256({asBytes("centipede key commitment 1:"), partKey.bytes});
}

/// With where the ciphertext begins.
Result<std::pair<proto::Envelope, std::size_t>> envelopeOf(ByteView body) {
    proto::Envelope envelope;
    const std::size_t overhead = lengthPrefix + tagSize;
    const std::size_t size = body.size() < overhead ? 0 : loadBigEndian32(body);
    if (body.size() < overhead || size > body.size() - overhead ||
        !envelope.ParseFromArray(&body[lengthPrefix], static_cast<int>(size))) {
        return fail(Fault::Corrupt, "its envelope is malformed");
    }
    return std::pair(std::move(envelope), lengthPrefix + size);
}

const ReedSolomon& coderFor(std::optional<ReedSolomon>& cached, Code code) {
    return cached && cached->code() == code ? *cached : cached.emplace(code);
}

void addHashes(PartHeader& header, ByteView shards, const ReedSolomon& coder,
               std::span<const ShardMask> combined) {
    const std::size_t size = header.shardSize();
    for (std::size_t index = 0; index < header.code.n; ++index) {
        header.shardHashes.push_back(sha256({shards.subspan(index * size, size)}));
    }
    for (std::size_t index = header.code.n; index < header.code.signedShards(); ++index) {
        header.shardHashes.push_back(
            sha256({coder.encodeOne(shards.first(header.code.k * size), index)}));
    }
    for (const ShardMask chunk : combined) {
        std::vector<ByteView> pieces;
        for (const std::size_t index : shardsIn(chunk)) {
            pieces.push_back(shards.subspan(index * size, size));
        }
        header.combined[chunk] = sha256({xorOf(pieces)});
    }
}

} // namespace

Sealer::Sealer(CameraId camera, SigningKey key, Cipher cipher, Random& random)
    : camera_(std::move(camera)),
      key_(std::move(key)),
      cipher_(cipher),
      random_(random),
      run_(random.draw<RunId>()) {}

Result<Sealer::ContentKey> Sealer::makeContentKey(WallTime since,
                                                  const std::vector<PublicKey>& readers) {
    ContentKey made{.secret = {}, .since = since, .readers = readers, .wrapped = {}};
    random_.fill(made.secret.bytes);
    for (const PublicKey& reader : readers) {
        CENTIPEDE_TRY(made.wrapped.emplace_back(),
                      wrapKey(made.secret, reader, asBytes(runContext(camera_, run_))));
    }
    return made;
}

PartHeader Sealer::describe(const Part& part, Code code) const {
    PartHeader header;
    header.camera = camera_;
    header.run = run_;
    header.sequence = head_ ? head_->sequence + 1 : 0;
    header.runStart = head_ ? head_->runStart : part.time.from;
    header.previous = head_ ? std::optional(head_->hash) : std::nullopt;
    header.time = part.time;
    header.code = code;
    header.cipher = cipher_;
    header.last = part.last;
    header.timeUncertain = part.timeUncertain;
    const auto firstVideo = std::ranges::find_if(part.packets, &Packet::isVideo);
    const auto firstKey = std::ranges::find_if(part.packets, &Packet::isKeyFrame);
    header.keyFramePart = lastKeyFramePart_;
    if (firstKey != part.packets.end()) {
        header.firstKeyFrame = std::max(firstKey->captured, part.time.from);
        header.keyFramePart = firstKey == firstVideo ? header.sequence : lastKeyFramePart_;
    }
    return header;
}

Result<SealedPart> Sealer::seal(Part part, Code code, const std::vector<PublicKey>& readers,
                                std::span<const ShardMask> combined) {
    if (readers.empty() || !code.isValid()) {
        return fail(Fault::BadInput, "a part needs a valid code and at least one reader");
    }
    if (!contentKey_ || contentKey_->readers != readers ||
        part.time.from - contentKey_->since >= contentKeyLife) {
        CENTIPEDE_TRY(contentKey_, makeContentKey(part.time.from, readers));
    }
    PartHeader header = describe(part, code);
    const std::string context = partContext(header);
    CENTIPEDE_TRY(const SecretKey partKey, deriveKey(contentKey_->secret, asBytes(context)));
    header.keyCommitment = commitmentTo(partKey);

    // Each key seals one part. The nonce is random even so, against a cloned virtual machine.
    const auto nonce = random_.draw<Nonce>();
    proto::Envelope envelope;
    envelope.set_nonce(toString(nonce));
    for (std::size_t i = 0; i < readers.size(); ++i) {
        proto::Envelope::WrappedKey& key = *envelope.add_keys();
        key.set_reader(readerTag(readers[i]));
        key.set_wrapped(toString(contentKey_->wrapped[i]));
    }
    proto::Content content;
    toMessage(std::move(part), content);
    const std::size_t envelopeSize = envelope.ByteSizeLong();
    const std::size_t sealedSize = content.ByteSizeLong() + tagSize;
    header.bodySize = lengthPrefix + envelopeSize + sealedSize;
    if (header.bodySize > maxBodyBytes) {
        return fail(Fault::Refused, "a part of {} bytes is over the limit of {} MiB",
                    header.bodySize, maxBodyBytes / mebibyte);
    }

    Bytes shards(code.n * header.shardSize());
    const ByteSpan sealed = ByteSpan(shards).subspan(lengthPrefix + envelopeSize, sealedSize);
    storeBigEndian32(shards, static_cast<std::uint32_t>(envelopeSize));
    envelope.SerializeWithCachedSizesToArray(&shards[lengthPrefix]);
    content.SerializeWithCachedSizesToArray(sealed.data());
    CENTIPEDE_CHECK(encryptInPlace({cipher_, partKey, nonce, asBytes(context)}, sealed));
    const ReedSolomon& coder = coderFor(coder_, code);
    coder.encode(shards);
    addHashes(header, shards, coder, combined);

    CENTIPEDE_TRY(SignedHeader signedHeader, SignedHeader::sign(std::move(header), key_));
    head_ = chainHeadOf(signedHeader);
    if (signedHeader->firstKeyFrame) {
        lastKeyFramePart_ = signedHeader->sequence;
    }
    return SealedPart{.header = std::move(signedHeader), .shards = std::move(shards)};
}

Result<SecretKey> Opener::unwrap(std::string_view wrapped, const PartHeader& header) {
    if (lastWrapped_.empty() || wrapped != lastWrapped_) {
        CENTIPEDE_TRY(lastUnwrapped_, key_.unwrap(asBytes(wrapped),
                                                  asBytes(runContext(header.camera, header.run))));
        lastWrapped_ = wrapped;
    }
    return lastUnwrapped_;
}

Result<Disclosure> Opener::disclose(std::span<const Shard> shards) {
    if (shards.empty()) {
        return fail(Fault::Unavailable, "there are no shards");
    }
    const PartHeader& header = *shards.front().header;
    std::vector<NumberedShard> numbered;
    for (const Shard& shard : shards) {
        numbered.push_back({.index = shard.index, .bytes = asBytes(shard.data)});
    }
    CENTIPEDE_TRY(Bytes body, coderFor(coder_, header.code).decode(numbered));
    body.resize(header.bodySize);

    CENTIPEDE_TRY(const auto opened, envelopeOf(body));
    const proto::Envelope& envelope = opened.first;
    const auto mine = std::ranges::find(envelope.keys(), readerTag(key_.publicKey()),
                                        &proto::Envelope::WrappedKey::reader);
    if (mine == envelope.keys().end()) {
        return fail(Fault::Refused, "it was not sealed to this reading key");
    }
    CENTIPEDE_TRY(const SecretKey contentKey, unwrap(mine->wrapped(), header));
    CENTIPEDE_TRY(const SecretKey partKey, deriveKey(contentKey, asBytes(partContext(header))));
    return Disclosure{shards.front().header, partKey, std::move(body)};
}

bool isSignedBody(const Disclosure& part) {
    const PartHeader& header = *part.header;
    Bytes data = part.body;
    data.resize(header.code.k * header.shardSize());
    // The first k shards are the body itself.
    for (std::size_t i = 0; i < header.code.k; ++i) {
        if (sha256({ByteView(data).subspan(i * header.shardSize(), header.shardSize())}) !=
            header.shardHashes[i]) {
            return false;
        }
    }
    return part.body.size() == header.bodySize;
}

Result<Part> openDisclosed(Disclosure disclosed) {
    const PartHeader& header = *disclosed.header;
    CENTIPEDE_TRY(const auto opened, envelopeOf(disclosed.body));
    const auto nonce = toArray<Nonce>(opened.first.nonce());
    if (!nonce || commitmentTo(disclosed.key) != header.keyCommitment) {
        return fail(Fault::Corrupt, "its key is not the one that the camera signed");
    }
    const ByteSpan sealed = ByteSpan(disclosed.body).subspan(opened.second);
    CENTIPEDE_CHECK(decryptInPlace(
        {header.cipher, disclosed.key, *nonce, asBytes(partContext(header))}, sealed));
    proto::Content content;
    if (!content.ParseFromArray(sealed.data(), static_cast<int>(sealed.size() - tagSize))) {
        return fail(Fault::Corrupt, "its content is malformed");
    }
    CENTIPEDE_TRY(Part part, takeFromMessage(content, header));
    part.timeUncertain = header.timeUncertain;
    return part;
}

} // namespace centipede
