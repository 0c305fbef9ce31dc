#include "core/part/part.hpp"

#include "core/part/messages.hpp"
#include "core/proto/part.pb.h"

#include <mutex>

namespace centipede {
namespace {

std::uint64_t micros(Duration duration) {
    return static_cast<std::uint64_t>(std::max(duration, Duration::zero()).count());
}

WallTime after(WallTime time, std::uint64_t micros) {
    const auto room = static_cast<std::uint64_t>((latestTime - time).count());
    return time + Duration(std::min(micros, room));
}

/// The prefix keeps a part's signature from ever passing for a TLS one by the same key.
std::string signedMessage(const Hash& hash) {
    return "centipede part signature 1:" + toString(hash);
}

std::string encode(const PartHeader& fields) {
    proto::PartHeader header;
    header.set_version(partVersion);
    header.set_camera(fields.camera.text());
    header.set_run(toString(fields.run));
    header.set_sequence(fields.sequence);
    header.set_run_start(toMicros(fields.runStart));
    header.set_start(micros(fields.time.from - fields.runStart));
    header.set_length(micros(fields.time.length()));
    header.set_key_frame_back(fields.sequence - fields.keyFramePart);
    if (fields.firstKeyFrame) {
        header.set_first_key_frame(micros(*fields.firstKeyFrame - fields.time.from));
    }
    toMessage(fields.code, *header.mutable_code());
    header.set_cipher(std::to_underlying(fields.cipher));
    header.set_body_size(static_cast<std::uint32_t>(fields.bodySize));
    for (const Hash& hash : fields.shardHashes) {
        header.mutable_shard_hashes()->append(asText(hash));
    }
    header.set_key_commitment(toString(fields.keyCommitment));
    if (fields.previous) {
        header.set_previous(toString(*fields.previous));
    }
    header.set_signer(toString(fields.signer));
    header.set_last(fields.last);
    header.set_time_uncertain(fields.timeUncertain);
    for (const auto& [shards, hash] : fields.combined) {
        proto::PartHeader::CombinedChunk& chunk = *header.add_combined();
        chunk.set_shards(shards);
        chunk.set_hash(toString(hash));
    }
    return header.SerializeAsString();
}

bool isKnownCipher(std::uint32_t cipher) {
    return cipher >= std::to_underlying(Cipher::Aes256Gcm) &&
           cipher <= std::to_underlying(Cipher::Aes256Siv);
}

std::optional<PartHeader> decode(const proto::PartHeader& header) {
    const Code code = fromMessage(header.code());
    const auto run = toArray<RunId>(header.run());
    const auto commitment = toArray<Hash>(header.key_commitment());
    const auto signer = toArray<PublicKey>(header.signer());
    const auto previous = toArray<Hash>(header.previous());
    if (!run || !commitment || !signer || previous.has_value() != (header.sequence() > 0) ||
        !code.isValid() || header.shard_hashes().size() != code.signedShards() * sizeof(Hash) ||
        std::cmp_greater(header.combined_size(), code.n) || header.body_size() == 0 ||
        header.body_size() > maxBodyBytes || header.sequence() > maxSequence ||
        header.key_frame_back() > header.sequence() ||
        header.camera().size() > CameraId::maxBytes || !isKnownCipher(header.cipher())) {
        return std::nullopt;
    }
    PartHeader fields;
    fields.camera = CameraId(header.camera());
    fields.run = *run;
    fields.sequence = header.sequence();
    fields.runStart = fromMicros(header.run_start());
    fields.time.from = after(fields.runStart, header.start());
    fields.time.to = after(fields.time.from, header.length());
    fields.keyFramePart = header.sequence() - header.key_frame_back();
    if (header.has_first_key_frame()) {
        fields.firstKeyFrame = after(fields.time.from, header.first_key_frame());
    }
    fields.code = code;
    fields.cipher = static_cast<Cipher>(header.cipher());
    fields.bodySize = header.body_size();
    fields.shardHashes.resize(code.signedShards());
    for (std::size_t i = 0; i < code.signedShards(); ++i) {
        std::ranges::copy(asBytes(header.shard_hashes()).subspan(i * sizeof(Hash), sizeof(Hash)),
                          fields.shardHashes[i].begin());
    }
    fields.keyCommitment = *commitment;
    fields.previous = previous;
    fields.signer = *signer;
    fields.last = header.last();
    fields.timeUncertain = header.time_uncertain();
    for (const proto::PartHeader::CombinedChunk& chunk : header.combined()) {
        fields.combined[chunk.shards()] = toArray<Hash>(chunk.hash()).value_or(Hash());
    }
    return fields;
}

} // namespace

SignedHeader::SignedHeader(PartHeader fields, std::string encoded)
    : fields_(std::move(fields)),
      encoded_(std::move(encoded)),
      hash_(sha256({asBytes(encoded_)})) {}

Result<SignedHeader> SignedHeader::sign(PartHeader fields, const SigningKey& key) {
    fields.signer = key.publicKey();
    std::string encoded = encode(fields);
    SignedHeader header(std::move(fields), std::move(encoded));
    CENTIPEDE_TRY(header.signature_, key.sign(asBytes(signedMessage(header.hash_))));
    return header;
}

Result<SignedHeader> SignedHeader::parse(std::string encoded, std::string_view signature) {
    constexpr std::size_t maxHeaderBytes = 32 * kibibyte;
    proto::PartHeader parsed;
    if (encoded.size() > maxHeaderBytes || !parsed.ParseFromString(encoded)) {
        return fail(Fault::Corrupt, "the part's header is malformed");
    }
    if (parsed.version() != partVersion) {
        return fail(Fault::Corrupt, "the part has format version {}, and this program reads {}",
                    parsed.version(), partVersion);
    }
    auto fields = decode(parsed);
    const auto signatureBytes = toArray<Signature>(signature);
    if (!fields || !signatureBytes) {
        return fail(Fault::Corrupt, "the part's header is malformed");
    }
    SignedHeader header(std::move(*fields), std::move(encoded));
    header.signature_ = *signatureBytes;
    return header;
}

bool SignedHeader::isAuthentic() const {
    // Checking costs more than all else that is done with a shard, and where one process runs many
    // nodes, n of them check the same header. The hash covers the signer.
    static std::mutex mutex;
    static std::array<std::pair<Hash, Signature>, 1024> passed;
    auto& slot = passed.at(loadBigEndian32(hash_) % passed.size());
    if (const std::scoped_lock lock(mutex); slot == std::pair(hash_, signature_)) {
        return true;
    }
    if (!verifySignature(fields_.signer, asBytes(signedMessage(hash_)), signature_)) {
        return false;
    }
    const std::scoped_lock lock(mutex);
    slot = {hash_, signature_};
    return true;
}

bool Shard::isIntact() const {
    return index < header->code.signedShards() && data.size() == header->shardSize() &&
           sha256({asBytes(data)}) == header->shardHashes[index];
}

std::vector<std::size_t> indexesOf(std::span<const Shard> shards) {
    std::vector<std::size_t> indexes(shards.size());
    std::ranges::transform(shards, indexes.begin(), &Shard::index);
    return indexes;
}

ChainHead chainHeadOf(const SignedHeader& header) {
    return {.run = header->run,
            .sequence = header->sequence,
            .runStart = header->runStart,
            .end = header->time.to,
            .hash = header.hash()};
}

} // namespace centipede
