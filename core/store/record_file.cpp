#include "core/store/record_file.hpp"

#include <isa-l/crc.h>

namespace centipede {
namespace {

constexpr std::string_view marker = "\xc7\x1e\x9d\xe1";
constexpr std::size_t keySizeAt = 4;
constexpr std::size_t bodySizeAt = 8;
constexpr std::size_t bodyChecksumAt = 12;
constexpr std::size_t headChecksumAt = 16;
constexpr std::size_t headSize = 20;

std::uint32_t checksum(std::uint32_t seed, ByteView bytes) {
    return crc32_gzip_refl(seed, bytes.data(), bytes.size());
}

/// Seeded with the offset, so that a record copied into another's body is never taken for real.
std::uint32_t headChecksum(std::uint64_t offset, ByteView head, std::string_view key) {
    return checksum(checksum(static_cast<std::uint32_t>(offset), head.first(headChecksumAt)),
                    asBytes(key));
}

struct Head {
    std::string key;
    std::size_t bodySize = 0;
    std::uint32_t bodyChecksum = 0;
};

Result<Head> readHead(File& file, std::uint64_t offset) {
    // Enough for a usual key, to save a second read.
    CENTIPEDE_TRY(std::string bytes, file.read(offset, kibibyte));
    const auto field = [&](std::size_t at) { return loadBigEndian32(asBytes(bytes).subspan(at)); };
    if (bytes.size() < headSize || !bytes.starts_with(marker) ||
        field(keySizeAt) > maxRecordKeyBytes || field(bodySizeAt) > maxRecordBodyBytes) {
        return fail(Fault::Corrupt, "there is no record at byte {}", offset);
    }
    if (headSize + field(keySizeAt) > bytes.size()) {
        CENTIPEDE_TRY(const std::string rest, file.read(offset + bytes.size(), field(keySizeAt)));
        bytes += rest;
    }
    Head head{.key = bytes.substr(headSize, field(keySizeAt)),
              .bodySize = field(bodySizeAt),
              .bodyChecksum = field(bodyChecksumAt)};
    if (headChecksum(offset, asBytes(bytes), head.key) != field(headChecksumAt)) {
        return fail(Fault::Corrupt, "the record at byte {} fails its checksum", offset);
    }
    return head;
}

/// The next marker after `offset`, or `end`. Blocks that cannot be read are passed over.
std::uint64_t findMarker(File& file, std::uint64_t offset, std::uint64_t end) {
    constexpr std::size_t block = 4 * kibibyte;
    for (std::uint64_t at = offset + 1; at < end; at += block) {
        const std::size_t found = file.read(at, block + marker.size()).value_or("").find(marker);
        if (found != std::string::npos) {
            return at + found;
        }
    }
    return end;
}

/// As a power cut or a full disk leaves it: the file ends inside the record's head or key.
bool isCutShort(File& file, std::uint64_t offset, std::uint64_t end) {
    const std::string head = file.read(offset, headSize).value_or("");
    if (end - offset < headSize) {
        return marker.starts_with(head.substr(0, marker.size()));
    }
    return head.size() == headSize && head.starts_with(marker) &&
           findMarker(file, offset, end) == end &&
           offset + headSize + loadBigEndian32(asBytes(head).subspan(keySizeAt)) > end;
}

} // namespace

std::size_t framedSize(std::size_t keySize, std::size_t bodySize) {
    return headSize + keySize + bodySize;
}

Bytes frameHead(std::uint64_t offset, std::string_view key, ByteView body) {
    Bytes framed(framedSize(key.size(), 0));
    const ByteSpan out(framed);
    std::ranges::copy(asBytes(marker), out.begin());
    storeBigEndian32(out.subspan(keySizeAt), static_cast<std::uint32_t>(key.size()));
    storeBigEndian32(out.subspan(bodySizeAt), static_cast<std::uint32_t>(body.size()));
    storeBigEndian32(out.subspan(bodyChecksumAt), checksum(0, body));
    storeBigEndian32(out.subspan(headChecksumAt), headChecksum(offset, out, key));
    std::ranges::copy(asBytes(key), out.subspan(headSize).begin());
    return framed;
}

Bytes frameRecord(std::uint64_t offset, std::string_view key, ByteView body) {
    Bytes framed = frameHead(offset, key, body);
    framed.insert(framed.end(), body.begin(), body.end());
    return framed;
}

Result<std::string> readRecordKey(File& file, std::uint64_t offset) {
    CENTIPEDE_TRY(Head head, readHead(file, offset));
    return std::move(head.key);
}

Result<Record> readRecord(File& file, std::uint64_t offset) {
    CENTIPEDE_TRY(Head head, readHead(file, offset));
    CENTIPEDE_TRY(std::string body, file.read(offset + headSize + head.key.size(), head.bodySize));
    if (body.size() != head.bodySize || checksum(0, asBytes(body)) != head.bodyChecksum) {
        return fail(Fault::Corrupt, "the record at byte {} fails its checksum", offset);
    }
    return Record{.key = std::move(head.key), .body = std::move(body)};
}

Result<std::uint64_t> scanRecords(File& file, const RecordVisitor& visit) {
    CENTIPEDE_TRY(const std::uint64_t end, file.size());
    std::uint64_t passedOver = 0;
    for (std::uint64_t offset = 0; offset < end;) {
        if (const auto head = readHead(file, offset)) {
            const std::size_t size = framedSize(head->key.size(), head->bodySize);
            CENTIPEDE_CHECK(visit(head->key, offset, size));
            offset += size;
        } else {
            const std::uint64_t next = findMarker(file, offset, end);
            passedOver += isCutShort(file, offset, end) ? 0 : next - offset;
            offset = next;
        }
    }
    return passedOver;
}

} // namespace centipede
