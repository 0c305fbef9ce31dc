// The framing of records within one log file. docs/formats.md draws it.
#pragma once

#include "core/store/disk.hpp"

#include <functional>

namespace centipede {

/// The key says what the record is, and has its own checksum. So a scan reads only keys, and a
/// damaged body is still known for what it was.
struct Record {
    std::string key;
    std::string body;
};

inline constexpr std::size_t maxRecordKeyBytes = 128 * kibibyte;
inline constexpr std::size_t maxRecordBodyBytes = 16 * mebibyte;

std::size_t framedSize(std::size_t keySize, std::size_t bodySize);

/// The bytes to append at `offset`.
Bytes frameRecord(std::uint64_t offset, std::string_view key, ByteView body);
/// Those of them that come before the body.
Bytes frameHead(std::uint64_t offset, std::string_view key, ByteView body);

Result<std::string> readRecordKey(File& file, std::uint64_t offset);
Result<Record> readRecord(File& file, std::uint64_t offset);

using RecordVisitor =
    std::function<Status(std::string_view key, std::uint64_t offset, std::size_t framedSize)>;

/// Visits every record whose key is intact, whatever lies between. Returns the bytes passed over,
/// not counting a last record that was merely cut short.
Result<std::uint64_t> scanRecords(File& file, const RecordVisitor& visit);

} // namespace centipede
