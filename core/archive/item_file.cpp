#include "core/archive/item_file.hpp"

#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/store/record_file.hpp"

namespace centipede {
namespace {

// The first bytes of a record's key, with the format's version.
constexpr std::string_view partMark = "1P";
constexpr std::string_view alertsMark = "1A";
constexpr std::string_view summaryMark = "1S";
constexpr std::string_view endMark = "1E";

/// Always of one length, so that the last record can be found from the file's size.
std::string endKey(std::uint64_t summaryOffset) {
    return fmt::format("{}{:020}", endMark, summaryOffset);
}

} // namespace

std::optional<std::vector<Shard>> splitIntoShards(const SignedHeader& header,
                                                  std::string_view body) {
    const std::size_t size = header->shardSize();
    std::vector<Shard> shards;
    for (std::size_t index = 0; index < header->code.k && body.size() == size * header->code.k;
         ++index) {
        shards.push_back({header, index, std::string(body.substr(index * size, size))});
    }
    return !shards.empty() && std::ranges::all_of(shards, &Shard::isIntact)
               ? std::optional(std::move(shards))
               : std::nullopt;
}

ItemWriter::ItemWriter(std::shared_ptr<File> file, const Item& item) : file_(std::move(file)) {
    toMessage(item, *summary_.mutable_item());
}

Status ItemWriter::append(const std::string& key, ByteView body) {
    CENTIPEDE_CHECK(file_->appendBoth(frameHead(bytes_, key, body), body));
    bytes_ += framedSize(key.size(), body.size());
    return {};
}

Status ItemWriter::add(const SignedHeader& header, ByteView body, ByteView certificate) {
    proto::SignedHeader key;
    toMessage(header, key);
    CENTIPEDE_CHECK(append(std::string(partMark) + key.SerializeAsString(), body));
    if (!std::ranges::contains(summary_.certificates(), asText(certificate))) {
        summary_.add_certificates(toString(certificate));
    }
    auto& stretches = *summary_.mutable_stretches();
    if (stretches.empty() || stretches.rbegin()->run() != asText(header->run) ||
        stretches.rbegin()->last() + 1 != header->sequence) {
        proto::Sketched::Stretch& stretch = *stretches.Add();
        stretch.set_run(toString(header->run));
        stretch.set_run_start(toMicros(header->runStart));
        stretch.set_first(header->sequence);
        stretch.set_from(toMicros(header->time.from));
        stretch.set_whole(true);
        toMessage(header->code, *stretch.mutable_code());
    }
    stretches.rbegin()->set_last(header->sequence);
    stretches.rbegin()->set_to(toMicros(header->time.to));
    return {};
}

Status ItemWriter::add(const proto::SealedAlerts& alerts) {
    return append(std::string(alertsMark), asBytes(alerts.SerializeAsString()));
}

Status ItemWriter::finish() {
    CENTIPEDE_CHECK(file_->sync());
    const std::uint64_t offset = bytes_;
    CENTIPEDE_CHECK(append(std::string(summaryMark), asBytes(summary_.SerializeAsString())));
    CENTIPEDE_CHECK(append(endKey(offset), {}));
    return file_->sync();
}

Result<proto::ItemSummary> readSummary(File& file) {
    CENTIPEDE_TRY(const std::uint64_t size, file.size());
    const std::uint64_t endBytes = framedSize(endKey(0).size(), 0);
    const std::string end = readRecordKey(file, size - std::min(size, endBytes)).value_or("");
    std::optional<std::uint64_t> offset;
    if (end.starts_with(endMark)) {
        offset = static_cast<std::uint64_t>(parseInteger(end.substr(endMark.size())).value_or(0));
    } else {
        CENTIPEDE_CHECK(scanRecords(file, [&](std::string_view key, std::uint64_t at, std::size_t) {
            offset = key == summaryMark ? at : offset;
            return Status();
        }));
    }
    if (!offset) {
        return fail(Fault::NotFound, "it was never finished");
    }
    CENTIPEDE_TRY(const Record record, readRecord(file, *offset));
    proto::ItemSummary summary;
    if (record.key != summaryMark || !summary.ParseFromString(record.body)) {
        return fail(Fault::Corrupt, "its summary is damaged");
    }
    return summary;
}

Result<ItemContents> listContents(File& file) {
    ItemContents contents;
    const auto note = [&](std::string_view key, std::uint64_t offset, std::size_t) -> Status {
        proto::SignedHeader message;
        if (key == alertsMark) {
            contents.entries.push_back({offset});
        } else if (key.starts_with(partMark) &&
                   message.ParseFromString(std::string(key.substr(partMark.size())))) {
            CENTIPEDE_TRY(SignedHeader header, fromMessage(message));
            contents.entries.push_back({offset, std::move(header)});
        }
        return {};
    };
    CENTIPEDE_TRY(const std::uint64_t skipped, scanRecords(file, note));
    contents.damaged = skipped > 0;
    return contents;
}

} // namespace centipede
