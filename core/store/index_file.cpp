#include "core/store/index_file.hpp"

#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/store.pb.h"

namespace centipede {
namespace {

constexpr std::string_view indexPrefix = "index-";

std::string indexName(FileNumber file) {
    return fmt::format("{}{:08}.idx", indexPrefix, file);
}

/// A key frame is large whatever it shows, so parts with one count only where there are few others.
float activityOf(std::span<const HeldPart> parts) {
    const auto plain = std::ranges::count_if(parts, [](HeldPart part) { return !part.keyFrame; });
    const bool all = 4 * plain < std::ssize(parts);
    double bytes = 0;
    Duration length = 1us;
    for (const HeldPart& part : parts) {
        if (all || !part.keyFrame) {
            bytes += part.bodySize;
            length += part.time.length();
        }
    }
    return static_cast<float>(bytes / toSeconds(length));
}

std::string pageOf(const HeldSpan& span) {
    proto::HeldPage page;
    WallTime end = span.time.from;
    for (const HeldPart& part : span.parts) {
        page.add_waits((part.time.from - std::exchange(end, part.time.to)).count());
        page.add_lengths(part.time.length().count());
        page.add_offsets(part.offset);
        page.add_sizes(part.bodySize * 2U + (part.keyFrame ? 1U : 0U));
    }
    return page.SerializeAsString();
}

void describeSpan(const FileIndex::Span& each, proto::HeldIndex::Span& message) {
    message.set_run(toString(each.run));
    message.set_run_start(toMicros(each.runStart));
    message.set_first(each.span.first);
    message.set_count(static_cast<std::uint32_t>(each.span.size()));
    message.set_from(toMicros(each.span.time.from));
    message.set_to(toMicros(each.span.time.to));
    message.set_index(each.span.index);
    toMessage(each.span.code(), *message.mutable_code());
    message.set_activity(each.span.activity);
}

std::optional<FileIndex::Span> spanFrom(const proto::HeldIndex::Span& message, FileNumber file,
                                        std::uint32_t page) {
    const auto run = toArray<RunId>(message.run());
    const Code code = fromMessage(message.code());
    // No record is smaller than this.
    constexpr std::uint32_t mostParts = 1024 * mebibyte / 128;
    if (!run || !code.isValid() || message.count() == 0 || message.count() > mostParts ||
        message.first() > maxSequence) {
        return std::nullopt;
    }
    return FileIndex::Span{.run = *run,
                           .runStart = fromMicros(message.run_start()),
                           .span = {.first = message.first(),
                                    .last = message.first() + message.count() - 1,
                                    .time = {fromMicros(message.from()), fromMicros(message.to())},
                                    .file = file,
                                    .index = static_cast<std::uint8_t>(message.index()),
                                    .shape = HeldSpan::shapeOf(code),
                                    .page = page,
                                    .activity = message.activity()}};
}

std::unexpected<Error> unusableIndex(FileNumber file) {
    return fail(Fault::Corrupt, "{} does not describe its log file", indexName(file));
}

} // namespace

Status writeIndex(RecordLog& log, FileNumber file, FileIndex& index) {
    proto::HeldIndex head;
    CENTIPEDE_TRY(const std::uint64_t fileBytes, log.sizeOf(file));
    head.set_file_bytes(fileBytes);
    head.set_received(toMicros(index.facts.received));
    head.set_dates(index.facts.dates);
    head.set_damaged(index.damaged);
    std::vector<std::pair<HeldSpan*, std::string>> pages;
    for (FileIndex::Owner& owner : index.owners) {
        proto::HeldIndex::Owner& message = *head.add_owners();
        message.set_camera(owner.camera.text());
        message.set_bytes(owner.share.bytes);
        message.set_from(toMicros(owner.share.time.from));
        message.set_to(toMicros(owner.share.time.to));
        for (const auto& [key, certificate] : owner.certificates) {
            message.add_certificates(toString(key) + toString(certificate));
        }
        for (FileIndex::Span& each : owner.spans) {
            each.span.activity = activityOf(each.span.parts);
            pages.emplace_back(&each.span, pageOf(each.span));
            proto::HeldIndex::Span& span = *message.add_spans();
            describeSpan(each, span);
            span.set_page_bytes(static_cast<std::uint32_t>(pages.back().second.size()));
        }
    }
    if (head.ByteSizeLong() > maxRecordBodyBytes) {
        return fail(Fault::Refused, "{} would be too large", indexName(file));
    }
    Bytes content = frameRecord(0, log.label(), asBytes(head.SerializeAsString()));
    for (const auto& [span, page] : pages) {
        span->page = static_cast<std::uint32_t>(content.size());
        span->parts.clear();
        const Bytes framed = frameRecord(content.size(), {}, asBytes(page));
        content.insert(content.end(), framed.begin(), framed.end());
    }
    CENTIPEDE_CHECK(removeIndex(log, file));
    Status written = log.disk().create(indexName(file)).and_then([&](const auto& made) {
        return made->append(content);
    });
    if (!written) {
        std::ignore = removeIndex(log, file);
    }
    return written;
}

Result<FileIndex> readIndex(const RecordLog& log, FileNumber file, std::uint64_t fileBytes) {
    CENTIPEDE_TRY(const std::shared_ptr<File> opened, log.disk().open(indexName(file)));
    CENTIPEDE_TRY(const Record record, readRecord(*opened, 0));
    proto::HeldIndex head;
    if (record.key != log.label() || !head.ParseFromString(record.body) ||
        head.file_bytes() != fileBytes) {
        return unusableIndex(file);
    }
    FileIndex index{.facts = {.received = fromMicros(head.received()), .dates = head.dates()},
                    .damaged = head.damaged()};
    std::uint64_t page = framedSize(record.key.size(), record.body.size());
    for (const proto::HeldIndex::Owner& message : head.owners()) {
        FileIndex::Owner& owner = index.owners.emplace_back(
            CameraId(message.camera()),
            HeldShare{message.bytes(), {fromMicros(message.from()), fromMicros(message.to())}});
        for (const std::string_view certificate : message.certificates()) {
            if (const auto key = toArray<PublicKey>(certificate.substr(0, sizeof(PublicKey)))) {
                owner.certificates.emplace(*key, toBytes(certificate.substr(sizeof(PublicKey))));
            }
        }
        for (const proto::HeldIndex::Span& each : message.spans()) {
            auto span = spanFrom(each, file, static_cast<std::uint32_t>(page));
            if (!span) {
                return unusableIndex(file);
            }
            owner.spans.push_back(std::move(*span));
            page += framedSize(0, each.page_bytes());
        }
    }
    if (opened->size().value_or(0) != page) {
        return unusableIndex(file);
    }
    return index;
}

Result<std::vector<HeldPart>> readPage(const RecordLog& log, const HeldSpan& span) {
    CENTIPEDE_TRY(const std::shared_ptr<File> opened, log.disk().open(indexName(span.file)));
    CENTIPEDE_TRY(const Record record, readRecord(*opened, span.page));
    proto::HeldPage page;
    const auto count = static_cast<int>(span.size());
    if (!page.ParseFromString(record.body) || page.waits_size() != count ||
        page.lengths_size() != count || page.offsets_size() != count ||
        page.sizes_size() != count) {
        return unusableIndex(span.file);
    }
    const auto after = [](WallTime time, std::int64_t micros) {
        return time + std::clamp(Duration(micros), earliestTime - time, latestTime - time);
    };
    std::vector<HeldPart> parts;
    parts.reserve(span.size());
    for (int i = 0; i < count; ++i) {
        const WallTime from = after(i == 0 ? span.time.from : parts.back().time.to, page.waits(i));
        parts.push_back({.time = {from, after(from, page.lengths(i))},
                         .offset = page.offsets(i),
                         .bodySize = (page.sizes(i) / 2) & 0x7fff'ffffU,
                         .keyFrame = page.sizes(i) % 2 == 1});
    }
    return parts;
}

Status removeIndex(const RecordLog& log, FileNumber file) {
    return log.disk().remove(indexName(file));
}

Status removeStrayIndexes(const RecordLog& log) {
    CENTIPEDE_TRY(const std::vector<std::string> names, log.disk().list());
    for (const std::string_view name : names) {
        const auto number = name.starts_with(indexPrefix)
                                ? parseInteger(name.substr(indexPrefix.size(), 8))
                                : std::nullopt;
        if (number && !log.files().contains(static_cast<FileNumber>(*number))) {
            CENTIPEDE_CHECK(removeIndex(log, static_cast<FileNumber>(*number)));
        }
    }
    return {};
}

} // namespace centipede
